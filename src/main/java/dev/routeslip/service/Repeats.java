package dev.routeslip.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.routeslip.journal.Base64Url;
import dev.routeslip.store.RememberedAnswers;
import dev.routeslip.text.Refusal;
import dev.routeslip.text.Secrets;
import dev.routeslip.text.Sha256;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Makes a request that is sent twice happen once. */
public record Repeats(Desk desk) {
  static final Duration MEMORY = Duration.ofDays(7);

  private static final int MAX_KEY = 255;
  private static final int NONCE_BYTES = 12;

  /**
   * Runs the work and remembers its answer in one transaction, or gives the answer that it had
   * before. A refusal is not remembered, since it changed nothing.
   *
   * @param request what tells this request from another sent with the same key
   */
  public String once(Caller caller, String key, String request, Supplier<String> answering) {
    if (key.isBlank() || key.length() > MAX_KEY) {
      throw Refusal.invalid("Idempotency-Key", "api.keyLength", MAX_KEY);
    }
    return desk.write(
        caller,
        work -> {
          RememberedAnswers answers = work.store().rememberedAnswers();
          Optional<RememberedAnswers.Remembered> earlier = answers.find(caller.username(), key);
          if (earlier.isEmpty()) {
            String answer = answering.get();
            answers.add(
                caller.username(),
                key,
                new RememberedAnswers.Remembered(Sha256.of(request), seal(answer)),
                work.world().now());
            return answer;
          } else if (!earlier.get().requestSha256().equals(Sha256.of(request))) {
            throw Refusal.invalid("Idempotency-Key", "api.keyReused");
          }
          return unseal(earlier.get().sealed());
        });
  }

  private String seal(String answer) {
    byte[] nonce = Secrets.bytes(NONCE_BYTES);
    try {
      return Base64Url.encode(nonce)
          + "."
          + Base64Url.encode(cipher(Cipher.ENCRYPT_MODE, nonce).doFinal(answer.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java runtime has AES-GCM", e);
    }
  }

  private String unseal(String sealed) {
    int dot = sealed.indexOf('.');
    try {
      return new String(
          cipher(Cipher.DECRYPT_MODE, Base64Url.bytes(sealed.substring(0, dot)))
              .doFinal(Base64Url.bytes(sealed.substring(dot + 1))),
          UTF_8);
    } catch (GeneralSecurityException otherKey) {
      throw Refusal.conflict("api.answerGone");
    }
  }

  private Cipher cipher(int mode, byte[] nonce) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        mode,
        new SecretKeySpec(desk.keys().current().derive("remembered answers"), "AES"),
        new GCMParameterSpec(128, nonce));
    return cipher;
  }
}
