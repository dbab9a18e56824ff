package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells a backup from other files, without opening it as a database, which could change it. */
public final class BackupFile {
  /** The schema is at the start of a database that was written in one go. */
  private static final int SCHEMA_WITHIN = 1 << 20;

  private BackupFile() {}

  /** A database that a server has ever run on has a write-ahead log, and a backup has none. */
  public static boolean isBackup(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(SCHEMA_WITHIN);
      FileHeader header = new FileHeader(start);
      return header.isSqlite()
          && !header.usesLog()
          && new String(start, ISO_8859_1).contains("CREATE TABLE unclaimed_blobs");
    }
  }
}
