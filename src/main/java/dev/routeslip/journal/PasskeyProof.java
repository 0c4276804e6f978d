package dev.routeslip.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An approver's own signature on a decision, as the journal entry holds it.
 *
 * @param enrolment a JWS of the {@link PasskeyEnrolment}, which holds the public key
 */
public record PasskeyProof(String enrolment, PasskeyAssertion assertion) {
  /** The value of a stage's {@code reauthenticate} that asks for this proof. */
  public static final String STAGE_VALUE = "passkey";

  /** The SHA-256 of these lines, in base64url. The entry's number makes it valid only once. */
  public static String challengeOf(JournalEntry entry) {
    return Base64Url.encode(
        Sha256.digest()
            .digest(
                Stream.of(
                        "routeslip decision",
                        entry.submission(),
                        entry.seq(),
                        entry.action(),
                        entry.by(),
                        requireNonNullElse(entry.onBehalfOf(), ""),
                        entry.stage(),
                        entry.revision(),
                        entry.dataSha256(),
                        entry.formSha256(),
                        Sha256.of(requireNonNullElse(entry.comment(), "")))
                    .map(String::valueOf)
                    .collect(joining("\n"))
                    .getBytes(UTF_8)));
  }

  /**
   * Finds the decisions whose proof fails, or that lack a proof which their stage asks for.
   *
   * @param definitionOf the text of the form version that an entry names
   */
  public static List<IntegrityFault> faultsIn(
      List<JournalEntry> entries,
      List<VerificationKey> keys,
      Function<JournalEntry, Optional<String>> definitionOf) {
    return entries.stream()
        .filter(
            entry ->
                entry.passkey() != null
                    ? !entry.passkey().proves(entry, keys)
                    : entry.movesForward()
                        && isAskedFor(entry, entries, definitionOf.apply(entry).orElse("")))
        .map(entry -> new IntegrityFault(IntegrityFault.Kind.PASSKEY, entry.seq()))
        .toList();
  }

  public Optional<PasskeyEnrolment> enrolled() {
    return new Jws(enrolment).payload(PasskeyEnrolment.class);
  }

  private boolean proves(JournalEntry entry, List<VerificationKey> keys) {
    return new Jws(enrolment).isSignedByOneOf(keys)
        && enrolled()
            .filter(key -> key.username().equals(entry.by()))
            .flatMap(key -> WebAuthn.check(key, 0, challengeOf(entry), assertion))
            .isPresent();
  }

  /** Reads the definition as JSON, so that the check needs nothing but the evidence. */
  private static boolean isAskedFor(
      JournalEntry decision, List<JournalEntry> entries, String definition) {
    Stream<JsonNode> declared =
        definition.contains(STAGE_VALUE)
            ? Stream.of(Json.read(definition).path("__config__").path("form_stages"))
            : Stream.empty();
    Stream<JsonNode> added =
        entries.stream()
            .filter(entry -> entry.seq() < decision.seq())
            .flatMap(entry -> entry.changes().valueStream())
            .map(change -> change.path("stages"));
    return Stream.concat(declared, added)
        .anyMatch(
            stages ->
                stages.path(decision.stage()).path("reauthenticate").asText().equals(STAGE_VALUE));
  }
}
