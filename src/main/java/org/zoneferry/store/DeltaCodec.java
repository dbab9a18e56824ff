package org.zoneferry.store;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireReader;
import org.zoneferry.zone.Delta;

/**
 * A delta's stored form: its difference sequence as uncompressed wire records, cut into parts
 * between records.
 */
final class DeltaCodec {
  private static final int PART_OCTETS = 1 << 20;

  private DeltaCodec() {}

  static List<byte[]> encode(Delta delta) {
    List<byte[]> parts = new ArrayList<>();
    ByteArrayOutputStream part = new ByteArrayOutputStream(256);
    for (ResourceRecord record : delta.sequence()) {
      if (part.size() >= PART_OCTETS) {
        parts.add(part.toByteArray());
        part.reset();
      }
      part.writeBytes(record.owner().wire());
      part.writeBytes(record.wireBody());
    }
    parts.add(part.toByteArray());
    return parts;
  }

  static Delta decode(List<byte[]> parts) throws StoreException {
    List<ResourceRecord> records = new ArrayList<>();
    RecordBuffer buffer = new RecordBuffer();
    int newSoa = 0;
    try {
      for (byte[] part : parts) {
        for (WireReader reader = new WireReader(part, 0, part.length); reader.hasMore(); ) {
          reader.readRecord(buffer);
          newSoa = buffer.type() == Type.SOA ? records.size() : newSoa;
          records.add(buffer.toRecord());
        }
      }
    } catch (WireFormatException e) {
      throw new StoreException("a stored change is malformed: " + e.getMessage(), e);
    }
    return new Delta(
        records.get(0),
        records.subList(1, newSoa),
        records.get(newSoa),
        records.subList(newSoa + 1, records.size()));
  }
}
