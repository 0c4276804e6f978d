package dev.routeslip.journal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.text.Sha256;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One submission's whole record, which can be verified without the server.
 *
 * @param keys public JWKs
 * @param head a JWS of where the journal ends, so that removing the last entry is detected
 * @param revisions the stored bytes of each revision, oldest first, in base64url
 * @param definition the submission's form version, exactly as hashed
 * @param earlierDefinitions the form versions that the submission was migrated from
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record Evidence(
    List<JsonNode> keys,
    List<String> entries,
    String head,
    List<String> revisions,
    String definition,
    @Nullable List<String> earlierDefinitions) {
  public Evidence {
    keys = List.copyOf(keys);
    entries = List.copyOf(entries);
    revisions = List.copyOf(revisions);
    requireNonNull(head);
    requireNonNull(definition);
    earlierDefinitions = List.copyOf(requireNonNullElse(earlierDefinitions, List.of()));
  }

  public JournalChain chain() {
    List<Jws> signed = entries.stream().map(Jws::new).toList();
    long submission =
        new Jws(head)
            .payload(JournalHead.class)
            .map(JournalHead::submission)
            .or(
                () ->
                    signed.stream()
                        .flatMap(entry -> entry.payload(JournalEntry.class).stream())
                        .map(JournalEntry::submission)
                        .findFirst())
            .orElse(0L);
    return new JournalChain(submission, signed);
  }

  /** The keys in this file that an entry, the head or a passkey's enrolment names as its signer. */
  public List<VerificationKey> signers() {
    Set<String> named =
        Stream.of(
                entries.stream(),
                Stream.of(head),
                chain().payloads().stream()
                    .flatMap(entry -> Stream.ofNullable(entry.passkey()))
                    .map(PasskeyProof::enrolment))
            .flatMap(part -> part)
            .flatMap(compact -> new Jws(compact).kid().stream())
            .collect(toSet());
    return keys.stream()
        .map(VerificationKey::fromJwk)
        .filter(key -> named.contains(key.kid()))
        .distinct()
        .toList();
  }

  public Optional<String> revision(int number) {
    try {
      return number < 1 || number > revisions.size()
          ? Optional.empty()
          : Optional.of(Base64Url.text(revisions.get(number - 1)));
    } catch (IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  /**
   * Verifies the evidence against the keys that it contains. Does not check whether those keys can
   * be trusted.
   */
  public List<IntegrityFault> faults() {
    JournalChain chain = chain();
    List<VerificationKey> signers = signers();
    int last = entries.size();
    Set<String> earlier =
        requireNonNull(earlierDefinitions).stream().map(Sha256::of).collect(toSet());
    String latest = Sha256.of(definition);
    List<IntegrityFault> faults =
        new ArrayList<>(
            chain.verify(
                signers,
                entry ->
                    revision(entry.revision())
                            .map(Sha256::of)
                            .equals(Optional.of(entry.dataSha256()))
                        && (entry.seq() < last || entry.revision() == revisions.size()),
                entry ->
                    entry.formSha256().equals(latest)
                        || (entry.seq() < last && earlier.contains(entry.formSha256()))));
    if (faults.isEmpty()) {
      Map<String, String> definitions =
          Stream.concat(Stream.of(definition), requireNonNull(earlierDefinitions).stream())
              .distinct()
              .collect(toMap(Sha256::of, text -> text));
      faults.addAll(
          PasskeyProof.faultsIn(
              chain.payloads(),
              signers,
              entry -> Optional.ofNullable(definitions.get(entry.formSha256()))));
    }
    Jws signedHead = new Jws(head);
    if (last == 0
        || !signedHead.isSignedByOneOf(signers)
        || !signedHead.payload(JournalHead.class).equals(Optional.of(JournalHead.of(chain)))) {
      faults.add(new IntegrityFault(IntegrityFault.Kind.HEAD, last));
    }
    return faults;
  }
}
