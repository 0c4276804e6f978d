package dev.routeslip.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/** A JWS in compact form, which may be damaged in any way. */
public record Jws(String compact) {
  public String sha256() {
    return Sha256.of(compact);
  }

  /** The payload, without verifying the signature; empty if it cannot be parsed. */
  public <T> Optional<T> payload(Class<T> type) {
    try {
      String[] parts = compact.split("\\.", -1);
      return parts.length == 3
          ? Optional.ofNullable(Json.read(Base64Url.text(parts[1]), type))
          : Optional.empty();
    } catch (IllegalArgumentException | UncheckedIOException damaged) {
      return Optional.empty();
    }
  }

  /** The key id in the header, without verifying the signature. */
  public Optional<String> kid() {
    try {
      return Optional.ofNullable(
          Json.read(Base64Url.text(compact.split("\\.", -1)[0])).path("kid").textValue());
    } catch (IllegalArgumentException | UncheckedIOException damaged) {
      return Optional.empty();
    }
  }

  public boolean isSignedByOneOf(List<VerificationKey> keys) {
    try {
      String[] parts = compact.split("\\.", -1);
      if (parts.length != 3) {
        return false;
      }
      JsonNode header = Json.read(Base64Url.text(parts[0]));
      byte[] message = (parts[0] + "." + parts[1]).getBytes(UTF_8);
      byte[] signature = Base64Url.bytes(parts[2]);
      return header.path("alg").asText().equals("EdDSA")
          && Base64Url.encode(signature).equals(parts[2])
          && keys.stream()
              .anyMatch(
                  key ->
                      key.kid().equals(header.path("kid").asText())
                          && key.signed(message, signature));
    } catch (IllegalArgumentException | UncheckedIOException damaged) {
      return false;
    }
  }

  /** The payload, if one of these keys signed it. */
  public <T> Optional<T> verified(Class<T> type, List<VerificationKey> keys) {
    return isSignedByOneOf(keys) ? payload(type) : Optional.empty();
  }
}
