package dev.routeslip.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.routeslip.text.Json;
import dev.routeslip.text.Sha256;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/** A JWS in compact form, which may be damaged in any way. */
public record Jws(String compact) {
  /**
   * The key that was found to have signed each JWS, by its hash. The same bytes give the same
   * result, so an alteration still shows.
   */
  private static final Cache<String, VerificationKey> SIGNERS =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();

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
    String hash = sha256();
    VerificationKey earlier = SIGNERS.getIfPresent(hash);
    Optional<VerificationKey> signer =
        (earlier != null && keys.contains(earlier)) ? Optional.of(earlier) : signerAmong(keys);
    signer.filter(key -> !key.equals(earlier)).ifPresent(key -> SIGNERS.put(hash, key));
    return signer.isPresent();
  }

  private Optional<VerificationKey> signerAmong(List<VerificationKey> keys) {
    try {
      String[] parts = compact.split("\\.", -1);
      if (parts.length != 3) {
        return Optional.empty();
      }
      JsonNode header = Json.read(Base64Url.text(parts[0]));
      byte[] message = (parts[0] + "." + parts[1]).getBytes(UTF_8);
      byte[] signature = Base64Url.bytes(parts[2]);
      return keys.stream()
          .filter(
              key ->
                  header.path("alg").asText().equals("EdDSA")
                      && Base64Url.encode(signature).equals(parts[2])
                      && key.kid().equals(header.path("kid").asText())
                      && key.signed(message, signature))
          .findFirst();
    } catch (IllegalArgumentException | UncheckedIOException damaged) {
      return Optional.empty();
    }
  }

  /** The payload, if one of these keys signed it. */
  public <T> Optional<T> verified(Class<T> type, List<VerificationKey> keys) {
    return isSignedByOneOf(keys) ? payload(type) : Optional.empty();
  }
}
