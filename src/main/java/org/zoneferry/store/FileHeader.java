package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;

/**
 * The start of a file that may be a database, as "Database File Format" in SQLite's manual has it.
 */
record FileHeader(byte[] octets) {
  static final int LENGTH = 100;

  private static final byte[] MAGIC = "SQLite format 3\0".getBytes(US_ASCII);
  private static final int WRITE_VERSION_AT = 18;
  private static final int WRITE_AHEAD_LOG = 2;

  boolean isSqlite() {
    return octets.length >= LENGTH
        && Arrays.equals(octets, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  boolean usesLog() {
    return isSqlite() && octets[WRITE_VERSION_AT] == WRITE_AHEAD_LOG;
  }
}
