package dev.routeslip.service;

import static java.util.Objects.requireNonNull;

import dev.routeslip.journal.JournalEntry;
import dev.routeslip.journal.PasskeyAssertion;
import dev.routeslip.journal.PasskeyProof;
import dev.routeslip.store.auth.PasskeyRepository;
import dev.routeslip.text.Message;
import dev.routeslip.text.RefusedException;
import java.util.List;

/** Adds the approver's passkey signature to a decision at a stage that asks for one. */
public record PasskeyDecisions(Transaction tx) {
  /**
   * The decision is in order, and stands as soon as it comes again with the answer to this
   * challenge.
   */
  public static final class PasskeyNeededException extends RefusedException {
    private final String challenge;
    private final List<String> credentialIds;

    PasskeyNeededException(String key, String challenge, List<String> credentialIds) {
      super(Kind.INVALID, Message.of(key), List.of());
      this.challenge = challenge;
      this.credentialIds = credentialIds;
    }

    public String challenge() {
      return challenge;
    }

    public List<String> credentialIds() {
      return credentialIds;
    }
  }

  /**
   * The challenge covers the answers as the decision leaves them, so it is known only once the
   * entry is.
   */
  JournalEntry prove(JournalEntry entry) {
    if (!entry.movesForward()) {
      return entry;
    }
    PasskeyRepository passkeys = tx.repositories().passkeys();
    List<PasskeyRepository.Passkey> own = passkeys.of(requireNonNull(entry.by()));
    if (own.isEmpty()) {
      throw RefusedException.forbidden("passkey.noneYet");
    }
    String challenge = PasskeyProof.challengeOf(entry);
    String answer = tx.caller().passkeyAnswer();
    return PasskeyAssertion.parse(answer)
        .flatMap(
            assertion ->
                own.stream()
                    .filter(
                        passkey ->
                            passkey.enrolment().credentialId().equals(assertion.credentialId())
                                && passkeys.use(passkey, challenge, assertion, tx.now()))
                    .findFirst()
                    .map(passkey -> entry.provedBy(new PasskeyProof(passkey.signed(), assertion))))
        .orElseThrow(
            () ->
                new PasskeyNeededException(
                    answer.isEmpty() ? "passkey.needed" : "passkey.again",
                    challenge,
                    own.stream().map(passkey -> passkey.enrolment().credentialId()).toList()));
  }
}
