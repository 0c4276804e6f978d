package dev.routeslip.service;

/** A change to an address or a credential, asked for in a session that began too long ago. */
public final class SignInAgainException extends RuntimeException {
  SignInAgainException() {
    super(null, null, false, false);
  }
}
