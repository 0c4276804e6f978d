package dev.routeslip.form.value;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.routeslip.text.Json;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;

/** One answer. An empty answer is the absence of a value. */
public sealed interface Value {
  JsonNode toJson();

  record Text(String text) implements Value {
    @Override
    public JsonNode toJson() {
      return TextNode.valueOf(text);
    }
  }

  record Decimal(BigDecimal number) implements Value {
    @Override
    public JsonNode toJson() {
      return DecimalNode.valueOf(number);
    }
  }

  record Day(LocalDate date) implements Value {
    @Override
    public JsonNode toJson() {
      return TextNode.valueOf(date.toString());
    }
  }

  record Flag(boolean set) implements Value {
    @Override
    public JsonNode toJson() {
      return BooleanNode.valueOf(set);
    }
  }

  record Choices(List<String> chosen) implements Value {
    @Override
    public JsonNode toJson() {
      return Json.tree(chosen);
    }
  }

  record Rows(List<Answers> rows) implements Value {
    @Override
    public JsonNode toJson() {
      return Json.array().addAll(rows.stream().map(Answers::toJson).toList());
    }
  }

  /** An uploaded file. Its hash is part of the answer, so a signature covers its content. */
  record Attachment(String id, String name, String mediaType, long size, String sha256)
      implements Value {
    public boolean isImage() {
      return mediaType.startsWith("image/");
    }

    @Override
    public JsonNode toJson() {
      return Json.object()
          .put("id", id)
          .put("name", name)
          .put("media_type", mediaType)
          .put("size", size)
          .put("sha256", sha256);
    }
  }

  /** A drawn signature, as SVG path data. */
  record Drawing(String path) implements Value {
    @Override
    public JsonNode toJson() {
      return Json.object().put("drawn", path);
    }
  }
}
