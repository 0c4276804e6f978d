package dev.routeslip.service;

import dev.routeslip.journal.Authentication;
import dev.routeslip.people.Guests;
import dev.routeslip.text.Localizer;

/**
 * The person who calls a use case, how they were authenticated, and their language and formats.
 *
 * @param signedInLongAgo whether the caller's session is too old to change a credential
 * @param passkeyAnswer what the caller's passkey signed for this act; empty if nothing
 */
public record Caller(
    String username,
    Authentication authentication,
    Localizer localizer,
    Client client,
    boolean signedInLongAgo,
    String passkeyAnswer) {
  /** The program itself, or the user of its command line, who has access to its files anyway. */
  public static final Caller SYSTEM = new Caller("", Authentication.SYSTEM, Localizer.ENGLISH);

  public Caller(String username, Authentication authentication, Localizer localizer) {
    this(username, authentication, localizer, Client.NONE, false, "");
  }

  /** The program, acting on a request from someone who is not signed in yet. */
  public static Caller systemFor(Client client) {
    return new Caller("", Authentication.SYSTEM, Localizer.ENGLISH, client, false, "");
  }

  public Caller asReauthenticated() {
    return new Caller(
        username,
        authentication.asReauthenticated(),
        localizer,
        client,
        signedInLongAgo,
        passkeyAnswer);
  }

  public Caller withPasskeyAnswer(String answer) {
    return new Caller(username, authentication, localizer, client, signedInLongAgo, answer);
  }

  public void requireRecentSignIn() {
    if (signedInLongAgo) {
      throw new SignInAgainException();
    }
  }

  public boolean isGuest() {
    return Guests.isGuest(username);
  }

  public boolean isSystem() {
    return authentication.method() == Authentication.Method.SYSTEM;
  }
}
