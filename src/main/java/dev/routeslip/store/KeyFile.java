package dev.routeslip.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.routeslip.journal.Keyring;
import dev.routeslip.journal.PublicKey;
import dev.routeslip.journal.SigningKey;
import dev.routeslip.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** The signing keys, as a JWK set in a file outside the database. The first is the current one. */
public record KeyFile(Path path) {
  /** The file is missing or wrong, and going on would harm the journal. */
  public static final class Unusable extends RuntimeException {
    Unusable(String message) {
      super(message);
    }
  }

  /** Makes a key only for a database that has never had one. */
  public Keyring open(Database database) {
    return database.write(
        store -> {
          List<String> known = store.knownKeys().kids();
          if (!Files.exists(path)) {
            if (!known.isEmpty() || store.knownKeys().hasSignedAnything()) {
              throw new Unusable(
                  "The signing key "
                      + path
                      + " is missing, and this database was signed with it. Restore the file from a backup.");
            }
            write(new Keyring(SigningKey.generate(), List.of()));
          }
          Keyring keys = read();
          if (!known.isEmpty()
              && keys.publicKeys().stream().map(PublicKey::kid).noneMatch(known::contains)) {
            throw new Unusable(
                "The signing key "
                    + path
                    + " belongs to another database. Restore the right file from a backup.");
          }
          store.knownKeys().add(keys.current().publicKey());
          return keys;
        });
  }

  private Keyring read() {
    try {
      JsonNode keys = Json.read(Files.readString(path)).path("keys");
      return new Keyring(
          SigningKey.fromJwk(keys.path(0)),
          keys.valueStream().skip(1).map(jwk -> new PublicKey(jwk.path("x").asText())).toList());
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw new Unusable(
          "The signing key "
              + path
              + " cannot be read. Check its permissions, or restore it from a backup.");
    }
  }

  /** Whole or not at all, and on the disk before anything is signed with it. */
  private void write(Keyring keys) {
    ArrayNode set =
        Json.array()
            .add(keys.current().toPrivateJwk())
            .addAll(keys.retired().stream().map(PublicKey::toJwk).toList());
    try {
      // A temporary file is readable by its owner alone.
      Path partial = Files.createTempFile(path.toAbsolutePath().getParent(), "key", ".tmp");
      Files.writeString(
          partial,
          Json.write(Json.object().set("keys", set)),
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
