package dev.routeslip.journal;

import java.util.List;
import java.util.stream.Stream;

/**
 * The installation's keys.
 *
 * @param retired those that signed earlier entries, and now only check them
 */
public record Keyring(SigningKey current, List<PublicKey> retired) {
  public List<PublicKey> publicKeys() {
    return Stream.concat(Stream.of(current.publicKey()), retired.stream()).toList();
  }
}
