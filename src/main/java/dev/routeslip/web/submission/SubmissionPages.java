package dev.routeslip.web.submission;

import dev.routeslip.engine.Command;
import dev.routeslip.form.field.PostedInputs;
import dev.routeslip.service.Caller;
import dev.routeslip.service.IdempotencyService;
import dev.routeslip.service.PasskeyDecisions;
import dev.routeslip.service.attachment.AttachmentService;
import dev.routeslip.service.auth.SignInService;
import dev.routeslip.service.directory.DirectoryService;
import dev.routeslip.service.filling.FormFillingService;
import dev.routeslip.service.list.ListService;
import dev.routeslip.service.submission.SubmissionDetailService;
import dev.routeslip.service.submission.SubmissionDetailView;
import dev.routeslip.service.view.AnswerView;
import dev.routeslip.service.view.SelectOption;
import dev.routeslip.text.Bundles;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import dev.routeslip.web.RequestContext;
import dev.routeslip.web.RouteAccess;
import dev.routeslip.web.page.FormParams;
import dev.routeslip.web.page.Links;
import dev.routeslip.web.page.PageRenderer;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows a submission's page, and handles the actions posted from that page. */
public record SubmissionPages(
    SubmissionDetailService submissionDetailService,
    FormFillingService formFillingService,
    DirectoryService directoryService,
    ListService listService,
    AttachmentService attachmentService,
    SignInService signInService,
    IdempotencyService idempotencyService,
    PageRenderer pages) {
  private static final Set<String> ACTIONS_THAT_LEAVE_QUEUE =
      Set.of("approve", "confirm", "deny", "pushback", "delegate", "escalate");

  private static final String READ_BACK = "readBack";

  /**
   * Values that a reviewer must confirm. {@code mark} is their hash, which the form posts back to
   * show that exactly these values were displayed.
   */
  public record ReadBack(List<AnswerView> answers, String mark) {}

  /**
   * A decision that only lacks its passkey. {@code again} says that an answer was sent and did not
   * fit.
   */
  public record PasskeyStep(
      String action, String challenge, List<String> credentialIds, boolean again) {}

  public void register(RoutesConfig routes) {
    routes.get("/submissions/{id}", this::show, RouteAccess.SIGNED_IN);
    routes.post("/submissions/{id}", this::receive, RouteAccess.SIGNED_IN);
  }

  public void show(Context ctx) {
    show(ctx, null);
  }

  private void show(Context ctx, @Nullable PostedInputs posted) {
    Caller caller = RequestContext.caller(ctx);
    long id = RequestContext.id(ctx);
    SubmissionDetailView detail = submissionDetailService.detail(caller, id);
    Map<String, Object> model = new HashMap<>(Map.of("detail", detail, "row", detail.row()));
    // Keep the posted `seen` value: pressing "add a row" must not count as having seen changes made
    // meanwhile.
    model.put(
        "seen",
        posted != null && ctx.statusCode() != HttpStatus.CONFLICT.getCode()
            ? FormParams.text(ctx, "seen")
            : detail.facts().seen());
    if (detail.panel() != null && detail.panel().hasFields()) {
      boolean typed = posted != null && FormParams.text(ctx, "_form").equals("decide");
      model.put(
          "formPage",
          formFillingService.open(
              caller,
              FormFillingService.FillTarget.reviewOf(id),
              typed ? posted : null,
              typed ? FormParams.rowEdit(ctx) : unchanged -> {}));
    }
    Optional.<ReadBack>ofNullable(ctx.attribute(READ_BACK))
        .ifPresent(shown -> model.put(READ_BACK, shown));
    if (detail.may("add_stages")) {
      model.put(
          "groups",
          directoryService.groupNames(caller).stream()
              .map(name -> new SelectOption(name, name))
              .toList());
      model.put(
          "strategies",
          Stream.of("anyone", "majority", "consensus")
              .map(key -> new SelectOption(key, caller.localizer().say("stages.strategy." + key)))
              .toList());
    }
    // If someone else has decided meanwhile, the form that held the comment may be gone. Show the
    // comment separately so that it is not lost.
    if (posted != null
        && ctx.statusCode() >= HttpStatus.BAD_REQUEST.getCode()
        && !detail.may(FormParams.text(ctx, "action"))) {
      FormParams.optionalText(ctx, "comment").ifPresent(comment -> model.put("orphan", comment));
    }
    if (caller.isGuest()) {
      pages.render(ctx, "guest/submission", model);
      return;
    }
    if (ACTIONS_THAT_LEAVE_QUEUE.contains(RequestContext.query(ctx, "done"))
        || ctx.statusCode() == HttpStatus.CONFLICT.getCode()) {
      listService.nextInQueue(caller, id).ifPresent(next -> model.put("next", next));
    }
    pages.render(ctx, "submission/submission", model);
  }

  public void receive(Context ctx) {
    FormParams.PostedAnswers received = FormParams.answers(ctx, attachmentService);
    if (FormParams.text(ctx, "op").equals("live")) {
      RequestContext.json(
          ctx,
          formFillingService.live(
              RequestContext.caller(ctx),
              FormFillingService.FillTarget.reviewOf(RequestContext.id(ctx)),
              received.posted()));
      return;
    }
    pages.runOrShowErrors(
        ctx,
        () -> {
          received.requireFilesStored();
          if (FormParams.optionalText(ctx, "op").isPresent()
              || needsReadingBack(ctx, received.posted())) {
            show(ctx, received.posted());
          } else {
            actOrAskForPasskey(ctx, received.posted());
          }
        },
        again -> show(again, received.posted()));
  }

  /**
   * A reviewer has no "check your answers" page, so ambiguous values and corrected totals are shown
   * once for confirmation.
   */
  private boolean needsReadingBack(Context ctx, PostedInputs posted) {
    if (!Set.of("approve", "confirm", "edit").contains(FormParams.text(ctx, "action"))) {
      return false;
    }
    List<AnswerView> toConfirm =
        formFillingService.valuesToConfirm(
            RequestContext.caller(ctx), RequestContext.id(ctx), posted);
    ReadBack readBack = new ReadBack(toConfirm, Sha256.of(toConfirm.toString()));
    boolean needed = !toConfirm.isEmpty() && !readBack.mark().equals(FormParams.text(ctx, "_read"));
    ctx.attribute(READ_BACK, toConfirm.isEmpty() ? null : readBack);
    return needed;
  }

  private void actOrAskForPasskey(Context ctx, PostedInputs posted) {
    try {
      act(ctx, CommandParser.read(ctx), posted);
    } catch (PasskeyDecisions.PasskeyNeededException needed) {
      PageRenderer.addVariable(
          ctx,
          "passkeyStep",
          new PasskeyStep(
              FormParams.text(ctx, "action"),
              needed.challenge(),
              needed.credentialIds(),
              FormParams.optionalText(ctx, "_passkey").isPresent()));
      show(ctx, posted);
    }
  }

  private void act(Context ctx, Command command, PostedInputs posted) {
    Caller caller =
        RequestContext.caller(ctx).isGuest()
            ? RequestContext.caller(ctx)
            : signInService
                .reauthenticate(RequestContext.caller(ctx), FormParams.raw(ctx, "password"))
                .withPasskeyAnswer(FormParams.text(ctx, "_passkey"));
    Supplier<String> acting =
        () -> Json.write(formFillingService.act(caller, RequestContext.id(ctx), command, posted));
    // A repeated decision is refused with a message that says who decided. These actions would
    // succeed twice, so they need an idempotency key.
    boolean repeatable =
        Set.of("comment", "duplicate", "add_stages", "ask_opinion", "send_link")
            .contains(command.action());
    FormFillingService.ActionResult acted =
        Json.read(
            repeatable ? FormParams.runOnce(ctx, idempotencyService, acting) : acting.get(),
            FormFillingService.ActionResult.class);
    String what = Bundles.has("done." + acted.action()) ? acted.action() : "button";
    if (command.action().equals("duplicate")) {
      PageRenderer.redirectWithNotice(ctx, new Links(ctx).submission(acted.id()) + "/edit", what);
    } else {
      PageRenderer.redirectWithNotice(
          ctx,
          submissionDetailService.mayRead(caller, acted.id())
              ? new Links(ctx).submission(acted.id())
              : new Links(ctx).home(),
          what);
    }
  }
}
