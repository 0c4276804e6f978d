package dev.routeslip.service.libreforms;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;

/**
 * Writes JSON as Python's {@code json.dumps(sort_keys=True)} does, which is what libreForms signed.
 */
final class PythonJson {
  private static final Map<Character, String> ESCAPES =
      Map.of(
          '"', "\\\"", '\\', "\\\\", '\n', "\\n", '\r', "\\r", '\t', "\\t", '\b', "\\b", '\f',
          "\\f");
  private static final Comparator<String> BY_CODE_POINT =
      (one, other) -> Arrays.compare(one.codePoints().toArray(), other.codePoints().toArray());

  private PythonJson() {}

  static String of(JsonNode value) {
    if (value.isObject()) {
      return value
          .propertyStream()
          .sorted(Map.Entry.comparingByKey(BY_CODE_POINT))
          .map(part -> quoted(part.getKey()) + ": " + of(part.getValue()))
          .collect(joining(", ", "{", "}"));
    } else if (value.isArray()) {
      return value.valueStream().map(PythonJson::of).collect(joining(", ", "[", "]"));
    }
    return value.isTextual()
        ? quoted(value.asText())
        : value.isBigDecimal() ? asFloat(value.decimalValue()) : value.asText();
  }

  /** Python wrote the file, so the digits are already the shortest that give its float back. */
  private static String asFloat(BigDecimal written) {
    BigDecimal number = written.stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    if (exponent >= -4 && exponent < 16) {
      return number.toPlainString() + (number.scale() <= 0 ? ".0" : "");
    }
    return number.movePointLeft(exponent).toPlainString()
        + String.format(Locale.ROOT, "e%+03d", exponent);
  }

  private static String quoted(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int index = 0; index < text.length(); index++) {
      char letter = text.charAt(index);
      String escape = ESCAPES.get(letter);
      out.append(
          escape != null
              ? escape
              : letter >= ' ' && letter <= '~'
                  ? String.valueOf(letter)
                  : "\\u" + HexFormat.of().toHexDigits(letter));
    }
    return out.append('"').toString();
  }
}
