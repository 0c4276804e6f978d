package dev.routeslip.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Date;
import java.util.zip.ZipException;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.SymmetricKeyAlgorithmTags;
import org.bouncycastle.openpgp.PGPCompressedData;
import org.bouncycastle.openpgp.PGPEncryptedDataGenerator;
import org.bouncycastle.openpgp.PGPEncryptedDataList;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPLiteralData;
import org.bouncycastle.openpgp.PGPLiteralDataGenerator;
import org.bouncycastle.openpgp.PGPPBEEncryptedData;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;
import org.bouncycastle.openpgp.operator.bc.BcPBEDataDecryptorFactory;
import org.bouncycastle.openpgp.operator.bc.BcPBEKeyEncryptionMethodGenerator;
import org.bouncycastle.openpgp.operator.bc.BcPGPDataEncryptorBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;

/**
 * Encrypts a backup under a passphrase as an OpenPGP message, which {@code gpg --decrypt} also
 * opens.
 */
record BackupEncryption(String passphrase) {
  private static final int BUFFER = 1 << 16;

  /** The code for the most rounds of hashing that OpenPGP allows. */
  private static final int MOST_ROUNDS = 0xff;

  interface Writing {
    void to(OutputStream out) throws IOException;
  }

  interface Reading {
    void from(InputStream in) throws IOException;
  }

  void encrypt(OutputStream out, Writing writing) throws IOException {
    try {
      PGPEncryptedDataGenerator cipher =
          new PGPEncryptedDataGenerator(
              new BcPGPDataEncryptorBuilder(SymmetricKeyAlgorithmTags.AES_256)
                  .setWithIntegrityPacket(true));
      cipher.addMethod(
          new BcPBEKeyEncryptionMethodGenerator(
              passphrase.toCharArray(),
              new BcPGPDigestCalculatorProvider().get(HashAlgorithmTags.SHA256),
              MOST_ROUNDS));
      try (OutputStream encrypted = cipher.open(out, new byte[BUFFER]);
          OutputStream content =
              new PGPLiteralDataGenerator()
                  .open(
                      encrypted,
                      PGPLiteralData.BINARY,
                      "backup.zip",
                      Date.from(Instant.now()),
                      new byte[BUFFER])) {
        writing.to(content);
      }
    } catch (PGPException e) {
      throw new IOException(e);
    }
  }

  /** Whether a file that starts with this byte is an OpenPGP message under a passphrase. */
  static boolean isEncrypted(int firstByte) {
    return firstByte == 0x8c || firstByte == 0xc3;
  }

  /**
   * The integrity check comes at the end, so nothing that was read may be used before this returns.
   */
  void decrypt(Path file, InputStream in, Reading reading) throws IOException {
    try {
      if (!(new BcPGPObjectFactory(in).nextObject() instanceof PGPEncryptedDataList list
          && list.get(0) instanceof PGPPBEEncryptedData data)) {
        throw new ZipException("It is no OpenPGP message");
      }
      InputStream plain =
          data.getDataStream(
              new BcPBEDataDecryptorFactory(
                  passphrase.toCharArray(), new BcPGPDigestCalculatorProvider()));
      Object packet = new BcPGPObjectFactory(plain).nextObject();
      if (!((packet instanceof PGPCompressedData compressed
              ? new BcPGPObjectFactory(compressed.getDataStream()).nextObject()
              : packet)
          instanceof PGPLiteralData literal)) {
        throw new ZipException("It holds no file");
      }
      reading.from(literal.getInputStream());
      literal.getInputStream().transferTo(OutputStream.nullOutputStream());
      if (!data.isIntegrityProtected() || !data.verify()) {
        throw new ZipException("Its integrity check fails");
      }
    } catch (PGPException e) {
      throw new CommandFailedException(file + " does not open with this passphrase, or is damaged");
    }
  }
}
