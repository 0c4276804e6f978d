package dev.routeslip.cli;

import static java.util.Objects.requireNonNull;

import dev.routeslip.store.evidence.BackupCheck;
import dev.routeslip.store.evidence.KeyFile;
import dev.routeslip.store.sql.Postgres;
import dev.routeslip.store.sql.SqliteFile;
import dev.routeslip.store.sql.TableCopy;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes and restores backups. A backup is a ZIP of an SQLite file and the keys, even if it was
 * taken from PostgreSQL.
 */
final class Backups {
  private Backups() {}

  /**
   * Writes atomically: the backup file is either complete, verified and synced to disk, or absent.
   */
  static void write(DataFolder source, Path file, @Nullable BackupEncryption encryption) {
    if (Files.exists(file)) {
      throw new CommandFailedException(file + " exists already. Name a new file.");
    }
    Path parent = requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isDirectory(parent)) {
      throw new CommandFailedException("There is no folder " + parent);
    }
    // Nothing unencrypted goes near an encrypted backup, whose folder may be on another machine.
    try (ScratchFolder scratch = ScratchFolder.in(encryption == null ? parent : source.path());
        ScratchFolder beside = ScratchFolder.in(parent)) {
      Path copy = scratch.path().resolve(DataFolder.DATABASE);
      TableCopy.toFile(source.backend(), copy);
      Path partial = Files.createTempFile(beside.path(), "backup", ".part");
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
        // Read the keys after copying the database, so that they include any key that was rotated
        // in during the copy.
        BackupEncryption.Writing packing = to -> pack(List.of(copy, source.keys()), to);
        if (encryption == null) {
          packing.to(out);
        } else {
          encryption.encrypt(out, packing);
        }
      }
      Files.delete(copy);
      unpack(partial, scratch.path(), encryption);
      BackupCheck.require(
          new SqliteFile(copy), new KeyFile(scratch.path().resolve(DataFolder.KEYS)));
      moveDurably(partial, file);
    } catch (IOException e) {
      throw new CommandFailedException("The backup " + file + " cannot be written", e);
    }
  }

  private static void pack(List<Path> parts, OutputStream out) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.setLevel(java.util.zip.Deflater.BEST_SPEED);
    for (Path part : parts) {
      zip.putNextEntry(new ZipEntry(String.valueOf(part.getFileName())));
      Files.copy(part, zip);
    }
    zip.finish();
  }

  static void restore(Path file, DataFolder target, @Nullable BackupEncryption encryption) {
    target.create();
    try (Stream<Path> existing = Files.list(target.path())) {
      if (existing.findAny().isPresent()) {
        throw new CommandFailedException(
            target.path() + " is not empty. Name an empty folder with --data.");
      }
      try (ScratchFolder scratch = ScratchFolder.in(target.path())) {
        DataFolder unpacked = DataFolder.of(scratch.path(), null);
        unpack(file, scratch.path(), encryption);
        unpacked.version();
        if (target.backend() instanceof Postgres) {
          TableCopy.between(unpacked.backend(), target.backend(), false);
        } else {
          moveDurably(
              scratch.path().resolve(DataFolder.DATABASE),
              target.path().resolve(DataFolder.DATABASE));
        }
        moveDurably(unpacked.keys(), target.keys());
      }
    } catch (IOException e) {
      throw new CommandFailedException(file + " cannot be restored", e);
    }
  }

  private static void unpack(Path file, Path folder, @Nullable BackupEncryption encryption)
      throws IOException {
    Set<String> wanted = new HashSet<>(Set.of(DataFolder.DATABASE, DataFolder.KEYS));
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(1);
      boolean encrypted = BackupEncryption.isEncrypted(in.read());
      in.reset();
      if (!encrypted) {
        unzip(in, folder, wanted);
      } else if (encryption == null) {
        throw new CommandFailedException(
            file + " is encrypted. Give its passphrase in ROUTESLIP_BACKUP_PASSPHRASE.");
      } else {
        encryption.decrypt(file, in, plain -> unzip(plain, folder, wanted));
      }
    } catch (NoSuchFileException e) {
      throw new CommandFailedException("There is no file " + file);
    } catch (ZipException | java.io.EOFException e) {
      throw new CommandFailedException(file + " is damaged or cut short", e);
    }
    if (!wanted.isEmpty()) {
      throw new CommandFailedException(
          file + " is no backup: it lacks " + String.join(" and ", new TreeSet<>(wanted)));
    }
  }

  /**
   * Uses {@code ZipInputStream} because, unlike {@code ZipFile}, it verifies each entry's checksum.
   */
  private static void unzip(InputStream in, Path folder, Set<String> wanted) throws IOException {
    ZipInputStream zip = new ZipInputStream(new BufferedInputStream(in));
    for (ZipEntry part = zip.getNextEntry(); part != null; part = zip.getNextEntry()) {
      if (wanted.remove(part.getName())) {
        Path partial = Files.createTempFile(folder, "part", ".tmp");
        try (OutputStream out = Files.newOutputStream(partial)) {
          zip.transferTo(out);
        }
        Files.move(partial, folder.resolve(part.getName()));
      }
    }
  }

  private static void moveDurably(Path from, Path to) throws IOException {
    try (FileChannel content = FileChannel.open(from, StandardOpenOption.WRITE)) {
      content.force(true);
    }
    Files.move(from, to);
    KeyFile.fsyncDirectory(requireNonNull(to.toAbsolutePath().getParent()));
  }
}
