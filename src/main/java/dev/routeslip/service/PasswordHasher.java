package dev.routeslip.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import dev.routeslip.form.yaml.Resources;
import dev.routeslip.text.FieldError;
import dev.routeslip.text.Message;
import dev.routeslip.text.RandomTokens;
import java.security.MessageDigest;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** Checks new passwords, and hashes them with Argon2id in the PHC string format. */
public final class PasswordHasher {
  private static final int MIN_LENGTH = 8;
  private static final int MAX_LENGTH = 256;
  private static final int MEMORY_KIB = 19_456;
  private static final int PASSES = 2;
  private static final String SCRYPT = "$libreforms-scrypt$";
  private static final int SCRYPT_SALT = 16;
  private static final Pattern HASH =
      Pattern.compile("\\$argon2id\\$v=19\\$m=(\\d+),t=(\\d+),p=1\\$([^$]+)\\$([^$]+)");

  /** Each hash takes 19 MB, so a burst of sign-ins queues rather than fills the heap. */
  private static final Semaphore HASHING = new Semaphore(2, true);

  /** A holder class, so that the list of common passwords is loaded on first use. */
  private static final class Common {
    static final Set<String> PASSWORDS =
        Stream.concat(
                Stream.of("routeslip", "routeslip1", "routeslip123"),
                Resources.text("/com/nulabinc/zxcvbn/matchers/dictionaries/passwords.txt").lines())
            .filter(common -> common.length() >= MIN_LENGTH)
            .collect(toSet());
  }

  private PasswordHasher() {}

  public static List<FieldError> check(String password) {
    int length = password.codePointCount(0, password.length());
    if (length >= MIN_LENGTH && Common.PASSWORDS.contains(password.toLowerCase(Locale.ROOT))) {
      return List.of(new FieldError("password", Message.of("account.passwordCommon")));
    }
    return length >= MIN_LENGTH && length <= MAX_LENGTH
        ? List.of()
        : List.of(
            new FieldError(
                "password", Message.of("account.passwordLength", MIN_LENGTH, MAX_LENGTH)));
  }

  public static String hash(String password) {
    byte[] salt = RandomTokens.bytes(16);
    Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
    return "$argon2id$v=19$m="
        + MEMORY_KIB
        + ",t="
        + PASSES
        + ",p=1$"
        + base64.encodeToString(salt)
        + "$"
        + base64.encodeToString(derive(password, salt, MEMORY_KIB, PASSES));
  }

  /**
   * Takes just as long when there is no stored hash, so that timing does not reveal which accounts
   * exist.
   */
  public static boolean matches(String password, Optional<String> hash) {
    if (hash.filter(PasswordHasher::isImported).isPresent()) {
      return matchesScrypt(
          password, HexFormat.of().parseHex(hash.orElseThrow().substring(SCRYPT.length())));
    }
    Matcher parts = HASH.matcher(hash.orElse(""));
    if (!parts.matches()) {
      derive(password, new byte[16], MEMORY_KIB, PASSES);
      return false;
    }
    byte[] derived =
        derive(
            password,
            Base64.getDecoder().decode(parts.group(3)),
            Integer.parseInt(parts.group(1)),
            Integer.parseInt(parts.group(2)));
    return MessageDigest.isEqual(derived, Base64.getDecoder().decode(parts.group(4)));
  }

  /**
   * The stored form of libreForms' 48 bytes, a salt and then a hash; empty if they are anything
   * else.
   */
  public static Optional<String> fromLibreForms(String hex) {
    return Optional.of(SCRYPT + hex).filter(stored -> hex.matches("\\p{XDigit}{96}"));
  }

  /** Whether the hash should be replaced by ours, once the password is known. */
  public static boolean isImported(String hash) {
    return hash.startsWith(SCRYPT);
  }

  private static boolean matchesScrypt(String password, byte[] stored) {
    HASHING.acquireUninterruptibly();
    try {
      return MessageDigest.isEqual(
          SCrypt.generate(
              password.getBytes(UTF_8), Arrays.copyOf(stored, SCRYPT_SALT), 16_384, 8, 1, 32),
          Arrays.copyOfRange(stored, SCRYPT_SALT, stored.length));
    } finally {
      HASHING.release();
    }
  }

  private static byte[] derive(String password, byte[] salt, int memoryKib, int passes) {
    HASHING.acquireUninterruptibly();
    try {
      Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
      argon2.init(
          new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
              .withSalt(salt)
              .withMemoryAsKB(memoryKib)
              .withIterations(passes)
              .withParallelism(1)
              .build());
      byte[] derived = new byte[32];
      argon2.generateBytes(
          Normalizer.normalize(password, Normalizer.Form.NFKC).getBytes(UTF_8), derived);
      return derived;
    } finally {
      HASHING.release();
    }
  }
}
