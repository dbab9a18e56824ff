package org.zoneferry.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the open database is still the one that a restart would find. SQLite goes on
 * committing to files that have been deleted or replaced. A copy written over the file leaves it
 * the same file, so each checkpoint puts a new mark in the header, which older copies lack.
 */
final class FileWatch implements AutoCloseable {
  private final Path file;
  private final Path log;
  private final @Nullable Object fileIdentity;
  private final @Nullable Object logIdentity;
  private final boolean usesLog;

  /** Closing any descriptor of the file would drop SQLite's locks, so this one stays open. */
  private final RandomAccessFile reader;

  private int mark;

  /** The mark in the log. Another program's checkpoint may bring it to the file too. */
  private int nextMark;

  FileWatch(Path file, Path log, Database database) throws IOException, SQLException {
    this.file = file;
    this.log = log;
    nextMark = (int) database.number("PRAGMA application_id");
    fileIdentity = identityOf(file);
    logIdentity = identityOf(log);
    reader = new RandomAccessFile(file.toFile(), "r");
    FileHeader header = FileHeader.of(reader);
    usesLog = header.usesLog();
    mark = header.applicationId();
  }

  boolean isInPlace() throws IOException {
    FileHeader header = FileHeader.of(reader);
    if (header.applicationId() == nextMark) {
      mark = nextMark;
    }
    return header.applicationId() == mark
        && header.usesLog() == usesLog
        && Objects.equals(identityOf(file), fileIdentity)
        && (logIdentity == null || logIdentity.equals(identityOf(log)));
  }

  /** Call it before a checkpoint. */
  void renewMark(Database database) {
    if (nextMark == mark) {
      nextMark = ThreadLocalRandom.current().nextInt();
    }
    try {
      database.execute("PRAGMA application_id = " + nextMark);
    } catch (SQLException diskFullOrLocked) {
      // The old mark stays valid, and the checkpoint matters more.
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private static @Nullable Object identityOf(Path path) throws IOException {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    } catch (NoSuchFileException e) {
      return null;
    }
  }
}
