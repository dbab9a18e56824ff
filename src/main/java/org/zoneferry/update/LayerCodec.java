package org.zoneferry.update;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;

/**
 * The form of an {@link UpdatedName} in memory and in the store: the name, and for each RRset its
 * type, the file's records and the served ones. It is part of the store's format.
 */
final class LayerCodec {
  private LayerCodec() {}

  static byte[] encode(UpdatedName entry) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(96);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.write(entry.name().wire());
      out.writeShort(entry.sets().size());
      for (UpdatedName.UpdatedSet set : entry.sets()) {
        out.writeShort(set.type());
        out.writeInt(set.inFile().size());
        for (ResourceRecord record : set.inFile()) {
          write(record, out);
        }
        out.writeInt(set.records().size());
        for (Leased leased : set.records()) {
          out.writeLong(leased.until() == null ? 0 : leased.until().toEpochMilli());
          write(leased.record(), out);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Reads the next entry. */
  static UpdatedName decode(ByteBuffer in) {
    Name name = Name.copyOf(in.array(), in.arrayOffset() + in.position());
    in.position(in.position() + name.length());
    List<UpdatedName.UpdatedSet> sets = new ArrayList<>();
    for (int count = in.getChar(); count > 0; count--) {
      int type = in.getChar();
      List<ResourceRecord> inFile = new ArrayList<>();
      for (int left = in.getInt(); left > 0; left--) {
        inFile.add(read(name, type, in));
      }
      List<Leased> records = new ArrayList<>();
      for (int left = in.getInt(); left > 0; left--) {
        long until = in.getLong();
        records.add(
            new Leased(read(name, type, in), until == 0 ? null : Instant.ofEpochMilli(until)));
      }
      sets.add(new UpdatedName.UpdatedSet(type, inFile, records));
    }
    return new UpdatedName(name, sets);
  }

  private static void write(ResourceRecord record, DataOutputStream out) throws IOException {
    out.writeInt(record.ttl());
    out.writeShort(record.rdata().length);
    out.write(record.rdata());
  }

  private static ResourceRecord read(Name name, int type, ByteBuffer in) {
    int ttl = in.getInt();
    byte[] rdata = new byte[in.getChar()];
    in.get(rdata);
    return new ResourceRecord(name, type, ttl, rdata);
  }
}
