package org.zoneferry.update;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;

/** A record, and when it goes by itself; {@code until} is null if it stays. */
record Leased(ResourceRecord record, @Nullable Instant until) {
  static List<ResourceRecord> records(List<Leased> all) {
    return all.stream().map(Leased::record).toList();
  }

  int type() {
    return record.type();
  }

  /**
   * Whether the data is the same, whatever the TTL and the case of names (RFC 2136 section 1.1).
   */
  boolean hasDataOf(ResourceRecord other) {
    byte[] ours = record.rdata();
    byte[] theirs = other.rdata();
    return record.type() == other.type()
        && RdataLayout.of(other.type()).compare(ours, 0, ours.length, theirs, 0, theirs.length)
            == 0;
  }

  Leased withTtl(int ttl) {
    return new Leased(
        new ResourceRecord(record.owner(), record.type(), ttl, record.rdata()), until);
  }
}
