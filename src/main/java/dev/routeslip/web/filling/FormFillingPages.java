package dev.routeslip.web.filling;

import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.service.Caller;
import dev.routeslip.service.IdempotencyService;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.filling.FormFillingService;
import dev.routeslip.service.filling.FormPageView;
import dev.routeslip.service.submission.SubmissionDetailService;
import dev.routeslip.text.Json;
import dev.routeslip.text.RandomTokens;
import dev.routeslip.text.RefusedException;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The pages for filling in a form: the form itself, then "check your answers", then signing. */
public record FormFillingPages(
    AttachmentService attachmentService,
    FormFillingService formFillingService,
    SubmissionDetailService submissionDetailService,
    IdempotencyService idempotencyService,
    PageRenderer pages) {
  public void register(RoutesConfig routes) {
    routes.get("/forms/{name}/new", this::showNew, RouteAccess.SIGNED_IN);
    routes.post("/forms/{name}/new", this::receiveNew, RouteAccess.SIGNED_IN);
    routes.get("/submissions/{id}/edit", this::edit, RouteAccess.SIGNED_IN);
    routes.post("/submissions/{id}/edit", this::receiveEdit, RouteAccess.SIGNED_IN);
  }

  public void showNew(Context ctx) {
    show(ctx, newSubmission(ctx), null);
  }

  public void receiveNew(Context ctx) {
    receive(ctx, newSubmission(ctx));
  }

  public void receiveEdit(Context ctx) {
    receive(ctx, FormFillingService.FillTarget.existing(RequestContext.id(ctx)));
  }

  public void edit(Context ctx) {
    try {
      show(ctx, FormFillingService.FillTarget.existing(RequestContext.id(ctx)), null);
    } catch (RefusedException refusal) {
      if (refusal.kind() != RefusedException.Kind.FORBIDDEN) {
        throw refusal;
      }
      PageRenderer.redirect(ctx, new Links(ctx).submission(RequestContext.id(ctx)));
    }
  }

  private void receive(Context ctx, FormFillingService.FillTarget target) {
    FormParams.PostedAnswers received = FormParams.answers(ctx, attachmentService);
    PostedInputs posted = received.posted();
    String op = FormParams.text(ctx, "op");
    if (op.equals("live")) {
      RequestContext.json(ctx, formFillingService.live(RequestContext.caller(ctx), target, posted));
    } else if (op.equals("autosave")) {
      RequestContext.json(ctx, saveDraft(ctx, target, posted));
    } else {
      pages.runOrShowErrors(
          ctx,
          () -> {
            received.requireFilesStored();
            Optional<Long> sent =
                Set.of("check", "send").contains(op)
                    ? token(ctx).alreadySent(posted)
                    : Optional.empty();
            if (sent.isPresent()) {
              showSubmission(
                  ctx, sent.get(), op.equals("send") ? outcomeOfSending(ctx) : "already");
              return;
            }
            switch (op) {
              case "check" ->
                  postedPage(ctx)
                      .flatMap(
                          page ->
                              formFillingService.leavePage(
                                  RequestContext.caller(ctx), target, posted, page))
                      .ifPresentOrElse(
                          next -> show(ctx, target, posted, next),
                          () -> check(ctx, target, received));
              case "send" -> send(ctx, target, posted);
              case "draft" ->
                  PageRenderer.redirectWithNotice(
                      ctx,
                      new Links(ctx).submission(saveDraft(ctx, target, posted).id())
                          + "/edit"
                          + postedPage(ctx).map(page -> "?page=" + page).orElse(""),
                      "draft");
              default ->
                  show(
                      ctx,
                      target,
                      posted,
                      op.matches("page:\\d{1,3}")
                          ? turnTo(
                              ctx, target, posted, Integer.parseInt(op.substring("page:".length())))
                          : postedPage(ctx).orElse(0));
            }
          },
          again -> showAfterRefusal(again, target, posted));
    }
  }

  private void check(
      Context ctx, FormFillingService.FillTarget target, FormParams.PostedAnswers received) {
    FormFillingService.CheckAnswersView checked =
        formFillingService.check(RequestContext.caller(ctx), target, received.posted(), seen(ctx));
    pages.render(
        ctx,
        "filling/check",
        Map.of(
            "checked",
            checked,
            "formPage",
            checked.formPage(),
            "carried",
            received.hidden(),
            "once",
            token(ctx).value()));
  }

  private void send(Context ctx, FormFillingService.FillTarget target, PostedInputs posted) {
    Caller caller = RequestContext.caller(ctx);
    String comment = FormParams.multilineText(ctx, "comment");
    long id =
        token(ctx)
            .sendOnce(
                target.scope(),
                posted,
                () -> formFillingService.send(caller, target, posted, seen(ctx), comment));
    showSubmission(ctx, id, outcomeOfSending(ctx));
  }

  private void showSubmission(Context ctx, long id, String outcome) {
    // A form's own rule may hide a submission even from its author.
    PageRenderer.redirectWithNotice(
        ctx,
        submissionDetailService.mayRead(RequestContext.caller(ctx), id)
            ? new Links(ctx).submission(id)
            : new Links(ctx).home(),
        outcome);
  }

  private static String outcomeOfSending(Context ctx) {
    return FormParams.text(ctx, "_purpose").equals("edit") ? "edit" : "submit";
  }

  private ResubmitGuard token(Context ctx) {
    return new ResubmitGuard(ctx, idempotencyService);
  }

  private FormFillingService.SavedDraft saveDraft(
      Context ctx, FormFillingService.FillTarget target, PostedInputs posted) {
    Supplier<FormFillingService.SavedDraft> saving =
        () -> formFillingService.saveDraft(RequestContext.caller(ctx), target, posted, seen(ctx));
    return PageRenderer.isFromScript(ctx)
        ? saving.get()
        : Json.read(
            FormParams.runOnce(ctx, idempotencyService, () -> Json.write(saving.get())),
            FormFillingService.SavedDraft.class);
  }

  /**
   * Shows the typed answers again. If the draft was changed elsewhere, or the submission can no
   * longer be edited, the stored version is left alone and the typed answers continue as a new
   * draft.
   */
  private void showAfterRefusal(
      Context ctx, FormFillingService.FillTarget target, PostedInputs posted) {
    FormFillingService.FillTarget fresh =
        FormFillingService.FillTarget.newOf(FormParams.text(ctx, "_name"));
    try {
      boolean draftConflict =
          target.id() != 0
              && ctx.statusCode() == HttpStatus.CONFLICT.getCode()
              && FormParams.text(ctx, "_purpose").matches("new|draft");
      show(ctx, draftConflict ? fresh : target, posted);
    } catch (RefusedException closed) {
      if (target.id() == 0 || fresh.form().isEmpty()) {
        throw closed;
      }
      show(ctx, fresh, posted);
    }
  }

  /** Going back checks nothing, so that a person can look something up half way through a page. */
  private int turnTo(
      Context ctx, FormFillingService.FillTarget target, PostedInputs posted, int wanted) {
    postedPage(ctx)
        .filter(page -> page < wanted)
        .ifPresent(
            page -> formFillingService.leavePage(RequestContext.caller(ctx), target, posted, page));
    return wanted;
  }

  private static Optional<Integer> postedPage(Context ctx) {
    return Optional.of(
            ctx.method().equals(HandlerType.POST)
                ? FormParams.text(ctx, "_page")
                : RequestContext.query(ctx, "page"))
        .filter(page -> page.matches("\\d{1,3}"))
        .map(Integer::valueOf);
  }

  private void show(
      Context ctx, FormFillingService.FillTarget target, @Nullable PostedInputs posted) {
    show(ctx, target, posted, postedPage(ctx).orElse(0));
  }

  private void show(
      Context ctx, FormFillingService.FillTarget target, @Nullable PostedInputs posted, int page) {
    FormPageView formPage =
        formFillingService.open(
            RequestContext.caller(ctx),
            target,
            posted,
            posted == null ? typed -> {} : FormParams.rowEdit(ctx));
    boolean stillSame =
        posted != null
            && ctx.statusCode() != HttpStatus.CONFLICT.getCode()
            && ctx.path().equals(action(ctx, formPage));
    pages.render(
        ctx,
        "filling/fill",
        Map.of(
            "wantedPage",
            page,
            "formPage",
            formPage,
            "action",
            action(ctx, formPage),
            "seen",
            stillSame ? seen(ctx) : formPage.seen(),
            "once",
            stillSame ? token(ctx).value() : RandomTokens.token(),
            "forked",
            posted != null && !ctx.path().equals(action(ctx, formPage))));
  }

  private static String action(Context ctx, FormPageView formPage) {
    return formPage.id() == 0
        ? new Links(ctx).newSubmission(formPage.form().name())
        : new Links(ctx).submission(formPage.id()) + "/edit";
  }

  private static String seen(Context ctx) {
    return FormParams.text(ctx, "seen");
  }

  private static FormFillingService.FillTarget newSubmission(Context ctx) {
    return FormFillingService.FillTarget.newOf(ctx.pathParam("name"));
  }
}
