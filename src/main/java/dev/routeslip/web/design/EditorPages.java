package dev.routeslip.web.design;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.read.FormFile;
import dev.routeslip.service.design.FormDraft;
import dev.routeslip.service.design.FormDraftService;
import dev.routeslip.service.design.FormDrafts;
import dev.routeslip.service.design.FormEditorService;
import dev.routeslip.service.design.FormService;
import dev.routeslip.service.design.ImpactPreviewService;
import dev.routeslip.service.design.UnpublishedForm;
import dev.routeslip.service.records.RetentionCheck;
import dev.routeslip.text.RefusedException;
import dev.routeslip.text.TextDecoder;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The text editor. It saves to the draft of the form that it was opened for. Any other text is kept
 * only in the page.
 */
public record EditorPages(
    FormEditorService formEditorService,
    FormDraftService drafts,
    ImpactPreviewService impactPreviewService,
    DryRunPages dryRunPages,
    PageRenderer pages) {
  public void register(RoutesConfig routes) {
    routes.get("/design/editor", this::open, RouteAccess.SIGNED_IN);
    routes.post("/design/editor", this::receive, RouteAccess.SIGNED_IN);
  }

  static UnpublishedForm unpublishedForm(Context ctx) {
    return new UnpublishedForm(
        FormParams.raw(ctx, "source").replace("\r\n", "\n"), FormParams.text(ctx, "form"));
  }

  private void open(Context ctx) {
    String form = RequestContext.query(ctx, "form");
    String copied = RequestContext.query(ctx, "copy");
    if (!form.isEmpty()) {
      FormDraft draft = drafts.get(RequestContext.caller(ctx), form);
      String version = RequestContext.query(ctx, "version");
      Optional<FormEditorService.VersionText> older =
          version.isEmpty()
              ? Optional.empty()
              : Optional.of(formEditorService.version(RequestContext.caller(ctx), form, version));
      Map<String, Object> more =
          new HashMap<>(Map.of("link", older.isEmpty() ? DraftLink.to(draft) : DraftLink.NONE));
      older
          .filter(source -> !source.equals(draft.live()))
          .ifPresent(source -> more.put("older", source));
      show(
          ctx,
          new UnpublishedForm(
              older.map(FormEditorService.VersionText::text).orElse(draft.text()), form),
          draft.live() == null || (draft.overtaken() && older.isEmpty())
              ? List.of()
              : List.of(draft.live().contentHash()),
          more);
      return;
    }
    String template = RequestContext.query(ctx, "template");
    String text =
        !copied.isEmpty()
            ? withUnusedName(
                ctx,
                formEditorService.version(RequestContext.caller(ctx), copied, "").text(),
                copied)
            : template.isEmpty() ? "" : withUnusedName(ctx, StarterForms.text(template), template);
    show(ctx, new UnpublishedForm(text, ""), List.of(), Map.of("link", DraftLink.NONE));
  }

  /**
   * Gives the form an unused name, so that publishing a template or a copy replaces no existing
   * form.
   */
  private String withUnusedName(Context ctx, String text, String name) {
    Set<String> taken =
        formEditorService.list(RequestContext.caller(ctx)).stream()
            .map(version -> version.form().name())
            .collect(toSet());
    String free =
        IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> number == 1 ? name : name + "_" + number)
            .filter(candidate -> !taken.contains(candidate))
            .findFirst()
            .orElseThrow();
    return text.replaceFirst(
        "(?m)^([\\s{]*[\"']?)" + Pattern.quote(name) + "(?=[\"']?\\s*:)",
        "$1" + Matcher.quoteReplacement(free));
  }

  private void receive(Context ctx) throws IOException {
    Optional<byte[]> file = FormParams.file(ctx, "file", FormFile.MAX_BYTES + 1);
    UnpublishedForm unpublished =
        file.filter(bytes -> bytes.length <= FormFile.MAX_BYTES)
            .map(
                bytes ->
                    new UnpublishedForm(TextDecoder.decode(bytes).text().replace("\r\n", "\n"), ""))
            .orElse(unpublishedForm(ctx));
    List<String> baseMarks =
        Stream.concat(
                ctx.formParams("base").stream(),
                Stream.of(FormParams.text(ctx, "replace").split(" ", -1)))
            .filter(mark -> !mark.isEmpty())
            .toList();
    try {
      if (file.filter(bytes -> bytes.length > FormFile.MAX_BYTES).isPresent()) {
        throw RefusedException.tooLarge("form.tooLarge");
      }
      DraftLink link = DraftLink.posted(ctx);
      Map<String, Object> unsaved = save(ctx, link, unpublished);
      switch (FormParams.optionalText(ctx, "replace").isPresent()
          ? "publish"
          : FormParams.text(ctx, "op")) {
        case "publish", "publish_and_erase" -> publish(ctx, unpublished, baseMarks);
        case "replay" ->
            pages.render(
                ctx,
                "design/replay",
                Map.of(
                    "manuscript",
                    unpublished,
                    "link",
                    link,
                    "bases",
                    baseMarks,
                    "tried",
                    FormParams.text(ctx, "tried"),
                    "report",
                    impactPreviewService.replay(RequestContext.caller(ctx), unpublished)));
        case "try" -> dryRunPages.start(ctx, unpublished);
        case "builder" -> {
          if (unsaved.isEmpty()) {
            PageRenderer.redirect(
                ctx,
                "/design/builder?form="
                    + Links.encoded(
                        link.form().isEmpty()
                            ? drafts.start(RequestContext.caller(ctx), "", unpublished.text())
                            : link.form()));
          } else {
            show(ctx, unpublished, baseMarks, unsaved);
          }
        }
        default -> show(ctx, unpublished, baseMarks, unsaved);
      }
    } catch (RefusedException refusal) {
      pages.showRefused(
          ctx,
          refusal,
          again ->
              show(
                  again,
                  unpublished,
                  baseMarks,
                  refusal instanceof FormEditorService.EditConflictException conflict
                      ? conflictModel(conflict, unpublished)
                      : Map.of(
                          "asksErasure", refusal instanceof RetentionCheck.UnconfirmedException)));
    }
  }

  /**
   * Saves the text to its draft, if it has one. If the draft has changed meanwhile, returns what
   * the page needs to say so.
   */
  private Map<String, Object> save(Context ctx, DraftLink link, UnpublishedForm unpublished) {
    try {
      if (!link.form().isEmpty()) {
        drafts.saveText(
            RequestContext.caller(ctx),
            link.form(),
            link.revision(),
            link.page(),
            unpublished.text());
      }
      return Map.of();
    } catch (FormDrafts.DraftChangedException changed) {
      return Map.of(
          "unsaved",
          RequestContext.localizer(ctx).say(changed.reason()),
          "theirRevision",
          drafts.get(RequestContext.caller(ctx), link.form()).revision());
    }
  }

  private void publish(Context ctx, UnpublishedForm unpublished, List<String> baseMarks) {
    List<FormService.Version> published =
        formEditorService
            .publish(
                RequestContext.caller(ctx),
                unpublished,
                baseMarks,
                FormParams.text(ctx, "op").equals("publish_and_erase"))
            .forms();
    PageRenderer.redirectWithNotice(
        ctx,
        published.size() > 1
            ? "/design"
            : "/design/forms/" + Links.encoded(published.get(0).name()) + "/versions",
        published.stream().anyMatch(FormService.Version::changed) ? "published" : "unchanged");
  }

  private static Map<String, Object> conflictModel(
      FormEditorService.EditConflictException conflict, UnpublishedForm mine) {
    return Map.of(
        "replacing",
        conflict.theirs().stream()
            .map(FormEditorService.VersionText::contentHash)
            .collect(joining(" ")),
        "diff",
        TextDiff.between(
            conflict.theirs().stream()
                .map(FormEditorService.VersionText::text)
                .collect(joining("\n")),
            mine.text()));
  }

  private void show(
      Context ctx, UnpublishedForm unpublished, List<String> baseMarks, Map<String, Object> more) {
    Map<String, Object> model = new HashMap<>(more);
    model.computeIfAbsent("link", absent -> DraftLink.posted(ctx));
    model.putAll(
        Map.of(
            "manuscript",
            unpublished,
            "bases",
            baseMarks,
            "tried",
            ctx.method().equals(HandlerType.POST) ? FormParams.text(ctx, "tried") : "",
            "check",
            formEditorService.check(RequestContext.caller(ctx), unpublished)));
    pages.render(ctx, "design/editor", model);
  }
}
