package org.zoneferry.zone;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

/** The records of one name, unpacked, so that a change costs its own size and not the node's. */
final class OpenNode {
  private static final Comparator<ResourceRecord> ORDER =
      Comparator.comparingInt(ResourceRecord::type)
          .thenComparing(
              (a, b) ->
                  RdataLayout.of(a.type())
                      .compare(a.rdata(), 0, a.rdata().length, b.rdata(), 0, b.rdata().length));

  private final NavigableSet<ResourceRecord> records = new TreeSet<>(ORDER);

  /** The TTL of each RRset, which overrides those of its records. */
  private final Map<Integer, Integer> ttls = new HashMap<>();

  private Name name;

  OpenNode(Node node) {
    name = node.name();
    add(node.records());
  }

  void change(List<ResourceRecord> removed, List<ResourceRecord> added)
      throws InvalidZoneException {
    for (ResourceRecord record : removed) {
      if (!records.contains(record)) {
        throw ZoneEditor.missing(record);
      }
    }
    if (records.isEmpty() && !added.isEmpty()) {
      name = added.get(0).owner();
    }
    removed.forEach(records::remove);
    add(added);
  }

  void copyTo(NodeDraft draft) {
    draft.start(name.wire(), 0, name.length());
    for (ResourceRecord record : records) {
      int ttl = requireNonNull(ttls.get(setOf(record)));
      draft.add(record.type(), ttl, record.rdata(), 0, record.rdata().length);
    }
  }

  /** Backwards, since the first record decides the TTL, and among duplicates the letter case. */
  private void add(List<ResourceRecord> added) {
    for (int i = added.size() - 1; i >= 0; i--) {
      ResourceRecord record = added.get(i);
      records.remove(record);
      records.add(record);
      ttls.put(setOf(record), record.ttl());
    }
  }

  /** Signatures form one set for each type that they cover. */
  private static int setOf(ResourceRecord record) {
    boolean signature = record.type() == Type.RRSIG || record.type() == Type.SIG;
    return record.type() << Short.SIZE | (signature ? Octets.u16(record.rdata(), 0) : 0);
  }
}
