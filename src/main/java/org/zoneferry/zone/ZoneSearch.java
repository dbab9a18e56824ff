package org.zoneferry.zone;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;

/**
 * Inverse and completion search (RFC 883). Each search walks the zones it is given and keeps no
 * index, so it costs nothing while unused. Results are in canonical order, at most {@link #LIMIT}.
 */
public final class ZoneSearch {
  public static final int LIMIT = 100_000;

  /** A record, and the zone that holds it. */
  public record Match(Name zone, ResourceRecord record) {}

  private interface Filter {
    boolean accepts(Node node, int record);
  }

  private ZoneSearch() {}

  /** The records of one type with exactly this data. */
  public static List<Match> withData(List<Zone> zones, int type, byte[] rdata) {
    RdataLayout layout = RdataLayout.of(type);
    return search(
        zones,
        (node, record) ->
            node.type(record) == type
                && layout.compare(
                        node.page(),
                        node.rdataAt(record),
                        node.rdataLength(record),
                        rdata,
                        0,
                        rdata.length)
                    == 0);
  }

  /** The records whose data names {@code target}, other than DNSSEC's own. */
  public static List<Match> pointingAt(List<Zone> zones, Name target) {
    return search(zones, (node, record) -> names(node, record, target));
  }

  /**
   * Completes the first labels of a name within a domain. Names that continue with a new label come
   * first; only if there are none may the last label of the prefix be partial.
   *
   * @param type a record type, or {@link Type#ANY}
   * @param best whether to keep only the names with the fewest added labels, then characters
   */
  public static List<Match> complete(
      List<Zone> zones, Name prefix, Name domain, int type, boolean best) {
    List<Zone> relevant =
        zones.stream()
            .filter(zone -> zone.origin().isWithin(domain) || domain.isWithin(zone.origin()))
            .toList();
    List<Match> matches = completions(relevant, prefix, domain, type, false);
    if (matches.isEmpty()) {
      matches = completions(relevant, prefix, domain, type, true);
    }
    if (!best || matches.isEmpty()) {
      return matches;
    }
    Comparator<Match> brevity =
        Comparator.comparing(
            match -> match.record.owner(),
            Comparator.comparingInt(Name::labelCount).thenComparingInt(Name::length));
    Match shortest = Collections.min(matches, brevity);
    return matches.stream().filter(match -> brevity.compare(match, shortest) == 0).toList();
  }

  private static List<Match> completions(
      List<Zone> zones, Name prefix, Name domain, int type, boolean partial) {
    return search(
        zones,
        (node, record) ->
            (type == Type.ANY ? !isDnssec(node.type(record)) : node.type(record) == type)
                && node.nameLength() >= prefix.length() - 1 + domain.length()
                && startsWith(node, prefix, partial, node.first() - domain.length())
                && WireNames.isWithin(node.page(), node.nameAt(), node.nameLength(), domain));
  }

  private static boolean startsWith(Node node, Name prefix, boolean partial, int domainAt) {
    byte[] page = node.page();
    byte[] wanted = prefix.wire();
    int label = node.nameAt();
    for (int at = 0; wanted[at] != 0; at += wanted[at] + 1, label += page[label] + 1) {
      boolean last = wanted[at + wanted[at] + 1] == 0;
      if (label >= domainAt
          || ((last && partial) ? page[label] < wanted[at] : page[label] != wanted[at])
          || !WireNames.equal(page, label + 1, wanted, at + 1, wanted[at])) {
        return false;
      }
    }
    return true;
  }

  private static boolean names(Node node, int record, Name target) {
    RdataLayout layout = RdataLayout.of(node.type(record));
    int at = layout.namesStart(node.page(), node.rdataAt(record), node.next(record));
    for (int i = 0; i < layout.names() && !isDnssec(node.type(record)); i++) {
      int length = WireNames.length(node.page(), at);
      if (target.matches(node.page(), at, length)) {
        return true;
      }
      at += length;
    }
    return false;
  }

  private static boolean isDnssec(int type) {
    return type == Type.RRSIG || type == Type.NSEC || type == Type.NSEC3;
  }

  private static List<Match> search(List<Zone> zones, Filter filter) {
    List<Match> matches = new ArrayList<>();
    for (Zone zone : zones) {
      for (Node node : zone.nodes()) {
        for (int record = node.first();
            record < node.end() && matches.size() < LIMIT;
            record = node.next(record)) {
          if (filter.accepts(node, record)) {
            matches.add(new Match(zone.origin(), node.toRecord(node.name(), record)));
          }
        }
      }
    }
    matches.sort(Comparator.comparing(Match::record, ResourceRecord.CANONICAL_ORDER));
    return matches;
  }
}
