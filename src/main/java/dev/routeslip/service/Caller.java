package dev.routeslip.service;

import dev.routeslip.journal.Authentication;
import dev.routeslip.text.Words;

/** Who asks for a use case, how they proved it, and how to speak to them. */
public record Caller(String username, Authentication authentication, Words words) {
  /** The program itself, or whoever runs its commands, and so has its files anyway. */
  public static final Caller SYSTEM = new Caller("", Authentication.SYSTEM, Words.ENGLISH);

  public boolean isSystem() {
    return authentication.method() == Authentication.Method.SYSTEM;
  }
}
