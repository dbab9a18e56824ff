package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Arrays;
import org.zoneferry.dns.Octets;

/** The start of a file that may be a database (section 1.3 of SQLite's "Database File Format"). */
record FileHeader(byte[] octets) {
  private static final int LENGTH = 100;
  private static final byte[] MAGIC = "SQLite format 3\0".getBytes(US_ASCII);
  private static final int WRITE_VERSION_AT = 18;
  private static final int USER_VERSION_AT = 60;
  private static final int APPLICATION_ID_AT = 68;
  private static final int WRITE_AHEAD_LOG = 2;

  static FileHeader of(RandomAccessFile file) throws IOException {
    byte[] octets = new byte[LENGTH];
    file.seek(0);
    return new FileHeader(Arrays.copyOf(octets, Math.max(0, file.read(octets))));
  }

  boolean isSqlite() {
    return octets.length >= LENGTH
        && Arrays.equals(octets, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  boolean usesLog() {
    return isSqlite() && octets[WRITE_VERSION_AT] == WRITE_AHEAD_LOG;
  }

  /** SQLite would take such a file for read-only, whatever the disk allows. */
  boolean hasUnknownWriteVersion() {
    return isSqlite() && Byte.toUnsignedInt(octets[WRITE_VERSION_AT]) > WRITE_AHEAD_LOG;
  }

  long format() {
    return isSqlite() ? Octets.u32(octets, USER_VERSION_AT) : 0;
  }

  int applicationId() {
    return isSqlite() ? (int) Octets.u32(octets, APPLICATION_ID_AT) : 0;
  }
}
