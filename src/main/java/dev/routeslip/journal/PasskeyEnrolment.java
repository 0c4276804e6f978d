package dev.routeslip.journal;

import dev.routeslip.text.Sha256;
import java.time.Instant;

/**
 * The installation's signed record that a person added a passkey.
 *
 * @param publicKey a COSE key, in base64url
 * @param origin the site's address at the time, such as {@code https://forms.example.org}
 * @param auth how the person was signed in when they added it
 */
public record PasskeyEnrolment(
    String username,
    String credentialId,
    String publicKey,
    String origin,
    Instant at,
    Authentication auth) {
  /** The relying party's id, to which a browser binds the passkey. */
  public static String hostOf(String origin) {
    return origin.replaceFirst("^https?://", "").replaceFirst(":\\d+$", "");
  }

  /** What a person compares to tell that a signature was made with their own passkey. */
  public String fingerprint() {
    return Sha256.of(Base64Url.bytes(publicKey)).substring(0, 32);
  }
}
