package dev.routeslip.journal;

import org.jspecify.annotations.Nullable;

/**
 * Where a journal ends.
 *
 * @param hash of its last entry; null for a draft
 */
public record Head(long submission, int seq, @Nullable String hash) {
  public static Head of(Chain chain) {
    return new Head(chain.submission(), chain.entries().size(), chain.head());
  }

  public String sealedWith(Secret secret) {
    return secret.mark("head", submission + " " + seq + " " + hash);
  }
}
