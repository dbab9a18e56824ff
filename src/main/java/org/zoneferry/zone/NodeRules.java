package org.zoneferry.zone;

import java.util.function.Consumer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;

/** What must hold at every name of a zone, however its records arrived. */
final class NodeRules {
  private NodeRules() {}

  static void check(NodeCursor node, Name origin, Consumer<ZoneProblem> problems) {
    boolean apex = node.nameLength() == origin.length();
    if (apex && !node.has(Type.SOA)) {
      problems.accept(new ZoneProblem(origin, Type.SOA, "the zone has no SOA record at its apex"));
    }
    if (apex && !node.has(Type.NS)) {
      problems.accept(new ZoneProblem(origin, Type.NS, "the zone has no NS record at its apex"));
    }
    if (!apex && node.has(Type.SOA)) {
      problems.accept(
          new ZoneProblem(
              node.name(), Type.SOA, "a SOA record belongs only at the apex, " + origin));
    }
    checkSingleton(node, Type.SOA, problems);
    checkSingleton(node, Type.CNAME, problems);
    checkSingleton(node, Type.DNAME, problems);
    if (node.has(Type.CNAME)) {
      checkAliasStandsAlone(node, apex, problems);
    }
  }

  private static void checkSingleton(NodeCursor node, int type, Consumer<ZoneProblem> problems) {
    if (node.has(type) && node.nextOfType(node.find(type)) != Node.NONE) {
      problems.accept(
          new ZoneProblem(
              node.name(), type, "a name can have only one " + Type.toText(type) + " record"));
    }
  }

  /** RFC 1034 section 3.6.2, with the exceptions of RFC 2181 section 10.1 and RFC 4035. */
  private static void checkAliasStandsAlone(
      NodeCursor node, boolean apex, Consumer<ZoneProblem> problems) {
    for (int record = node.first(); record < node.end(); record = node.next(record)) {
      switch (node.type(record)) {
        case Type.CNAME, Type.RRSIG, Type.NSEC, Type.KEY, Type.SIG, Type.NXT -> {}
        default -> {
          String cause =
              apex
                  ? "a CNAME cannot stand at the apex. A provider's CNAME flattening has no DNS equivalent: use A and AAAA records, or an HTTPS record"
                  : "a CNAME cannot share its name with other records, here "
                      + Type.toText(node.type(record));
          problems.accept(new ZoneProblem(node.name(), Type.CNAME, cause));
          return;
        }
      }
    }
  }
}
