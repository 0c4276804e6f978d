package dev.routeslip.service.auth;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of a sign-in step: a session, or a request for a second factor. */
public sealed interface SignInResult {
  /**
   * {@code recoveryCodes} are empty unless a second factor was just set up, and cannot be shown
   * again.
   */
  record SignedIn(String session, List<String> recoveryCodes) implements SignInResult {}

  /**
   * The password or link was accepted, and a TOTP code or a passkey is needed.
   *
   * @param pending a secret that proves the first step for a few minutes
   * @param enrolment null unless the person must first set up an authenticator app
   * @param passkeys the credential ids of the person's passkeys
   */
  record NeedsCode(
      String pending,
      TwoFactorService.@Nullable TotpOffer enrolment,
      boolean hasApp,
      List<String> passkeys)
      implements SignInResult {}
}
