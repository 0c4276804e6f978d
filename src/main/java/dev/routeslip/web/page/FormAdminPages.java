package dev.routeslip.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.form.read.FormFile;
import dev.routeslip.form.yaml.Problem;
import dev.routeslip.form.yaml.Resources;
import dev.routeslip.service.Forms;
import dev.routeslip.service.Migrations;
import dev.routeslip.service.view.Titles;
import dev.routeslip.text.Refusal;
import dev.routeslip.text.TextFile;
import dev.routeslip.web.Guard;
import dev.routeslip.web.Requests;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.UploadedFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Listing forms, and publishing a form file. */
public record FormAdminPages(Forms forms, Migrations migrations, Pages pages) {
  /** A problem, beside the line that it is about. */
  public record Located(Problem problem, String line) {}

  public void register(RoutesConfig routes) {
    routes.get("/admin/forms", ctx -> list(ctx, Map.of()), Guard.ADMINISTRATOR);
    routes.get("/admin/publish", this::open, Guard.ADMINISTRATOR);
    routes.post("/admin/publish", this::publish, Guard.ADMINISTRATOR);
  }

  private void list(Context ctx, Map<String, Object> outcome) {
    Map<String, Object> model = new HashMap<>(outcome);
    model.put("versions", forms.list(Requests.caller(ctx)));
    model.put("outdated", migrations.outdated(Requests.caller(ctx)));
    pages.render(ctx, "admin/forms", model);
  }

  private void open(Context ctx) {
    String form = Requests.query(ctx, "form");
    if (ctx.queryParam("example") != null) {
      show(ctx, Resources.text("/example-form.yml"), List.of());
    } else {
      show(ctx, form.isEmpty() ? "" : forms.source(Requests.caller(ctx), form), List.of());
    }
  }

  private void publish(Context ctx) throws IOException {
    byte[] file = content(ctx);
    String text =
        file.length > FormFile.MAX_BYTES
            ? Inbound.raw(ctx, "source")
            : TextFile.decode(file).text();
    try {
      Forms.Published published = forms.publish(Requests.caller(ctx), file);
      list(
          ctx,
          Map.of("published", published.forms(), "problems", located(published.warnings(), text)));
    } catch (Refusal refusal) {
      pages.showRefused(
          ctx,
          refusal,
          again ->
              show(
                  again,
                  text,
                  refusal instanceof Forms.Rejected rejected ? rejected.problems() : List.of()));
    }
  }

  private void show(Context ctx, String source, List<Problem> problems) {
    pages.render(
        ctx, "admin/publish", Map.of("source", source, "problems", located(problems, source)));
  }

  /** The chosen file if there is one, else the text in the box. */
  private static byte[] content(Context ctx) throws IOException {
    UploadedFile chosen = ctx.uploadedFile("file");
    if (chosen == null || chosen.filename().isEmpty()) {
      return Inbound.raw(ctx, "source").getBytes(UTF_8);
    }
    try (InputStream content = chosen.content()) {
      return content.readNBytes(FormFile.MAX_BYTES + 1);
    }
  }

  private static List<Located> located(List<Problem> problems, String source) {
    List<String> lines = source.lines().toList();
    return problems.stream()
        .map(
            problem ->
                new Located(
                    problem,
                    problem.at().line() <= lines.size()
                        ? Titles.shortened(lines.get(problem.at().line() - 1).strip())
                        : ""))
        .toList();
  }
}
