package org.zoneferry.zone;

import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;

/** The step from one version of a zone to another (RFC 1995). The lists hold no SOA. */
public record Delta(
    ResourceRecord oldSoa,
    List<ResourceRecord> removed,
    ResourceRecord newSoa,
    List<ResourceRecord> added) {

  public Serial from() {
    return Soa.of(oldSoa).serial();
  }

  public Serial to() {
    return Soa.of(newSoa).serial();
  }

  /**
   * The step back. It is exact for the deltas that {@link ZoneDiff} and {@link ZoneEditor} derive.
   */
  public Delta inverse() {
    return new Delta(newSoa, added, oldSoa, removed);
  }

  /** The records in the order of an IXFR difference sequence. */
  public List<ResourceRecord> sequence() {
    List<ResourceRecord> sequence = new ArrayList<>(removed.size() + added.size() + 2);
    sequence.add(oldSoa);
    sequence.addAll(removed);
    sequence.add(newSoa);
    sequence.addAll(added);
    return sequence;
  }
}
