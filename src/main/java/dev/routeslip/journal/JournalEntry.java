package dev.routeslip.journal;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a journal entry. It holds no field values.
 *
 * @param prev the hash of the entry before
 * @param by null for the system
 * @param stage where the act took place; {@code nextStage} and {@code nextStatus} are what it led
 *     to
 * @param changes the engine's own record of the act, from which the state is replayed
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
@com.fasterxml.jackson.annotation.JsonIgnoreProperties(ignoreUnknown = true)
public record JournalEntry(
    long submission,
    int seq,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String prev,
    Instant at,
    String action,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String by,
    Authentication auth,
    String stage,
    String nextStage,
    String nextStatus,
    String submitter,
    @Nullable String externalRef,
    String form,
    int formVersion,
    String formSha256,
    int revision,
    String dataSha256,
    @JsonProperty("for") @Nullable String onBehalfOf,
    @Nullable String to,
    @Nullable String track,
    @Nullable JsonNode stages,
    @Nullable String comment,
    @Nullable String statement,
    JsonNode changes,
    @Nullable PasskeyProof passkey) {
  /** Checks the required parts, since an entry read from a damaged journal may lack any of them. */
  public JournalEntry {
    Stream.of(
            at,
            action,
            auth,
            stage,
            nextStage,
            nextStatus,
            submitter,
            form,
            formSha256,
            dataSha256,
            changes)
        .forEach(Objects::requireNonNull);
  }

  /** Whether this is a person's approval or confirmation. */
  public boolean movesForward() {
    return by != null && (action.equals("approve") || action.equals("confirm"));
  }

  public JournalEntry provedBy(PasskeyProof proof) {
    return new JournalEntry(
        submission,
        seq,
        prev,
        at,
        action,
        by,
        auth.asReauthenticated(),
        stage,
        nextStage,
        nextStatus,
        submitter,
        externalRef,
        form,
        formVersion,
        formSha256,
        revision,
        dataSha256,
        onBehalfOf,
        to,
        track,
        stages,
        comment,
        statement,
        changes,
        proof);
  }
}
