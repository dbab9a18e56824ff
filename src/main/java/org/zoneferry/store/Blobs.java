package org.zoneferry.store;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Checksummed lists of byte arrays. A large blob is written over several transactions; until the
 * last claims it, a crash or a failure discards it.
 */
final class Blobs {
  private static final int PART_BITS = 12;

  private final Database database;
  private long lastId;

  private record Part(long id, int parts, long checksum, byte[] bytes) {}

  Blobs(Database database) throws SQLException {
    this.database = database;
    lastId = database.number("SELECT max(id) FROM blob_parts") >> PART_BITS;
  }

  long write(List<byte[]> parts) throws SQLException {
    long blob = ++lastId;
    writeParts(blob, parts, 0, parts.size());
    return blob;
  }

  /** Starts a blob that is written in steps and then claimed. */
  long reserve() throws SQLException {
    database.update("REPLACE INTO unclaimed_blobs VALUES (?)", ++lastId);
    return lastId;
  }

  void writeParts(long blob, List<byte[]> parts, int from, int to) throws SQLException {
    for (int i = from; i < to; i++) {
      long id = firstPart(blob) + i;
      database.update(
          "REPLACE INTO blob_parts VALUES (?, ?, ?, ?)",
          id,
          parts.size(),
          checksum(id, parts.size(), parts.get(i)),
          parts.get(i));
    }
  }

  void claim(long blob) throws SQLException {
    database.update("DELETE FROM unclaimed_blobs WHERE blob = ?", blob);
  }

  /** Deletes a blob that was reserved, unless it has been claimed. */
  void abandon(long blob) throws SQLException {
    if (database.number("SELECT count(*) FROM unclaimed_blobs WHERE blob = ?", blob) > 0) {
      delete(blob);
      database.update("DELETE FROM unclaimed_blobs WHERE blob = ?", blob);
    }
  }

  void deleteUnclaimed() throws SQLException {
    for (long blob : database.list("SELECT blob FROM unclaimed_blobs", row -> row.getLong(1))) {
      abandon(blob);
    }
  }

  List<byte[]> read(long blob) throws SQLException, StoreException {
    List<Part> parts =
        database.list(
            "SELECT id, parts, checksum, bytes FROM blob_parts WHERE id >= ? AND id < ? ORDER BY id",
            row ->
                new Part(
                    row.getLong(1),
                    row.getInt(2),
                    row.getLong(3),
                    requireNonNullElse(row.getBytes(4), new byte[0])),
            firstPart(blob),
            firstPart(blob + 1));
    if (parts.isEmpty() || parts.size() != parts.get(0).parts) {
      throw new StoreException("a part of the stored records is missing");
    }
    List<byte[]> contents = new ArrayList<>(parts.size());
    for (Part part : parts) {
      if (part.checksum != checksum(part.id, part.parts, part.bytes)) {
        throw new StoreException("the stored records fail their checksum");
      }
      contents.add(part.bytes);
    }
    return contents;
  }

  void delete(long blob) throws SQLException {
    database.update(
        "DELETE FROM blob_parts WHERE id >= ? AND id < ?", firstPart(blob), firstPart(blob + 1));
  }

  static long octets(List<byte[]> parts) {
    long octets = 0;
    for (byte[] part : parts) {
      octets += part.length;
    }
    return octets;
  }

  private static long firstPart(long blob) {
    return blob << PART_BITS;
  }

  /** It covers the part's place too, so that parts cannot be mixed up. */
  private static long checksum(long id, int parts, byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(ByteBuffer.allocate(Long.BYTES + Integer.BYTES).putLong(id).putInt(parts).array());
    crc.update(bytes);
    return crc.getValue();
  }
}
