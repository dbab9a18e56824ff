package org.zoneferry.zonefile;

import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneProblem;

/** Finds the RRsets that can be transferred, but fit no answer, not even over TCP. */
final class OversizedSets {
  private static final int TYPE_AND_CLASS = 4;
  private static final int POINTER = 2;

  private OversizedSets() {}

  static List<ZoneProblem> of(Zone zone) {
    List<ZoneProblem> problems = new ArrayList<>();
    for (Node node : zone.nodes()) {
      // A message adds a pointer to each record, which does not double its size.
      if (node.end() - node.first() > Header.MAX_MESSAGE_LENGTH / 2) {
        check(node, problems);
      }
    }
    return problems;
  }

  private static void check(Node node, List<ZoneProblem> problems) {
    for (int record = node.first(); record < node.end(); ) {
      int type = node.type(record);
      long size = (long) Header.LENGTH + node.nameLength() + TYPE_AND_CLASS;
      for (; record < node.end() && node.type(record) == type; record = node.next(record)) {
        size += POINTER + ResourceRecord.FIXED_LENGTH + compressedLength(node, record);
      }
      if (size > Header.MAX_MESSAGE_LENGTH) {
        problems.add(
            new ZoneProblem(
                node.name(),
                type,
                "this RRset is too large for any answer: it needs at least "
                    + size
                    + " octets, and a message holds "
                    + Header.MAX_MESSAGE_LENGTH));
      }
    }
  }

  /** At best, a name that may be compressed shrinks to its first label and a pointer. */
  private static int compressedLength(Node node, int record) {
    RdataLayout layout = RdataLayout.of(node.type(record));
    int length = node.rdataLength(record);
    if (layout.rule() != RdataLayout.NameRule.COMPRESSIBLE) {
      return length;
    }
    int label = 1 + node.page()[node.rdataAt(record) + layout.prefix()];
    return Math.min(length, layout.prefix() + label + POINTER);
  }
}
