package dev.routeslip.journal;

import java.util.Optional;

/** What an authenticator signed, as WebAuthn gives it. Each part is in base64url. */
public record PasskeyAssertion(
    String credentialId, String authenticatorData, String clientDataJson, String signature) {
  /** Reads the four parts, joined by dots, as a page posts them. */
  public static Optional<PasskeyAssertion> parse(String posted) {
    return WebAuthn.parts(posted, 4)
        .map(parts -> new PasskeyAssertion(parts.get(0), parts.get(1), parts.get(2), parts.get(3)));
  }
}
