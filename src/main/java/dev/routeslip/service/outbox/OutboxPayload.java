package dev.routeslip.service.outbox;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.routeslip.engine.state.Submission;
import dev.routeslip.engine.state.WorkflowState;
import dev.routeslip.form.action.FormAction;
import dev.routeslip.people.Guests;
import dev.routeslip.store.outbox.OutboxRepository;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one item of the outbox holds. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "parcel")
@JsonSubTypes({
  @JsonSubTypes.Type(value = OutboxPayload.Mail.class, name = "mail"),
  @JsonSubTypes.Type(value = OutboxPayload.GuestCode.class, name = "guest_code"),
  @JsonSubTypes.Type(value = OutboxPayload.Webhook.class, name = "webhook"),
  @JsonSubTypes.Type(value = OutboxPayload.Request.class, name = "http_request"),
  @JsonSubTypes.Type(value = OutboxPayload.SetValue.class, name = "set_value"),
  @JsonSubTypes.Type(value = OutboxPayload.Create.class, name = "create_submission"),
  @JsonSubTypes.Type(value = OutboxPayload.PutRow.class, name = "put_row"),
  @JsonSubTypes.Type(value = OutboxPayload.SavePdf.class, name = "save_pdf"),
  @JsonSubTypes.Type(value = OutboxPayload.Call.class, name = "plugin")
})
public sealed interface OutboxPayload {
  List<String> KINDS =
      List.of(
          "mail",
          "webhook",
          "http_request",
          "set_value",
          "create_submission",
          "put_row",
          "save_pdf",
          "plugin");

  /**
   * The lane of the actions that change other submissions or a lookup table, and so never leave the
   * process.
   */
  String FORMS_LANE = "forms";

  /** The lanes of mails that are quick to make, which go out in batches. */
  Set<String> BATCHED_LANES = Set.of("mail", "guest mail", "campaign mail");

  OutboxRepository.Address address(String occasion, @Nullable Long submission);

  /** Where a submission stood when a mail about it was queued. */
  record SubmissionSnapshotRef(long submission, int seq, int visit, String stage, int revision) {
    public static SubmissionSnapshotRef of(Submission submission, int seq) {
      WorkflowState workflowState = submission.workflowState();
      return new SubmissionSnapshotRef(
          submission.id(),
          seq,
          workflowState.visit().number(),
          workflowState.visit().stage(),
          workflowState.revision());
    }
  }

  /**
   * A mail, which is rendered only when it is sent, with what its recipient may see at that time.
   *
   * @param to a username, or an address outside the directory
   * @param template null if the form gives {@code subject} and {@code body}, by language
   */
  record Mail(
      String to,
      @Nullable String template,
      Map<String, String> subject,
      Map<String, String> body,
      @Nullable SubmissionSnapshotRef about,
      @Nullable Long campaign,
      FormAction.@Nullable PdfLayout attachment)
      implements OutboxPayload {

    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      // Mails that come in thousands, or are slow to make, have lanes of their own, so that they do
      // not delay those about decisions.
      return new OutboxRepository.Address(
          "mail",
          attachment != null
              ? "mail with pdf"
              : Guests.isGuest(to)
                  ? "guest mail"
                  : campaign != null
                      ? "campaign mail"
                      : occasion.equals(NoticeMails.Notice.ADDRESS_CHANGED.key())
                          ? "address mail"
                          : "mail",
          to,
          occasion,
          submission);
    }
  }

  /**
   * {@code session} names the session whose code is sent. {@code form} is the public form; null for
   * a signer's link.
   */
  record GuestCode(String to, String session, @Nullable String form, String language)
      implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return new OutboxRepository.Address(
          "mail", form == null ? "guest mail" : "guest codes", to, occasion, submission);
    }
  }

  record Webhook(String url, String body) implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return toUrl("webhook", url, occasion, submission);
    }
  }

  record Request(String method, String url, Map<String, String> headers, @Nullable String body)
      implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return toUrl("http_request", url, occasion, submission);
    }
  }

  record SetValue(long source, String form, String id, String field, JsonNode value)
      implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return new OutboxRepository.Address(
          "set_value", FORMS_LANE, form + "." + field, occasion, submission);
    }
  }

  record Create(long source, String form, String submitter, ObjectNode data)
      implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return new OutboxRepository.Address(
          "create_submission", FORMS_LANE, form, occasion, submission);
    }
  }

  record SavePdf(long source, String fileName, FormAction.PdfLayout layout, boolean withHidden)
      implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return new OutboxRepository.Address(
          "save_pdf", "pdf folder", "#" + source, occasion, submission);
    }
  }

  record PutRow(long source, String table, Map<String, String> cells) implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return new OutboxRepository.Address("put_row", FORMS_LANE, table, occasion, submission);
    }
  }

  /**
   * A call to a plug-in: to its {@code handle} if there are {@code parameters}, and otherwise to
   * its {@code after}.
   */
  record Call(String plugin, PluginEvent happening, @Nullable JsonNode parameters)
      implements OutboxPayload {
    @Override
    public OutboxRepository.Address address(String occasion, @Nullable Long submission) {
      return new OutboxRepository.Address(
          "plugin", "plugin " + plugin, plugin, occasion, submission);
    }
  }

  /** Drops the URL's query, which may hold answers or an API key. */
  private static OutboxRepository.Address toUrl(
      String kind, String url, String occasion, @Nullable Long submission) {
    String receiver = url.replaceFirst("\\?.*", "");
    return new OutboxRepository.Address(kind, receiver, receiver, occasion, submission);
  }
}
