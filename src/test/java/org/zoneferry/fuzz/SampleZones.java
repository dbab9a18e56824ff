package org.zoneferry.fuzz;

import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.xbill.DNS.NSEC3PARAMRecord;
import org.xbill.DNS.utils.base32;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Zone;
import org.zoneferry.zonefile.RecordText;

/** One content, unsigned and under each kind of denial. The signatures have only the right form. */
public final class SampleZones {
  public static final List<String> OWNERS =
      List.of(
          "",
          "www.",
          "alias.",
          "loop.",
          "x.wild.",
          "x.moved.",
          "child.",
          "x.child.",
          "safe.",
          "empty.",
          "big.",
          "absent.");

  private static final String CONTENT =
      """
      $TTL 60
      @ SOA ns admin 7 3600 600 86400 60
      @ NS ns
      @ MX 10 www
      ns A 127.0.0.1
      www AAAA ::1
      alias CNAME x.wild
      loop CNAME loop
      *.wild TXT "wild"
      moved DNAME wild
      child NS ns.child
      ns.child A 127.0.0.2
      safe NS ns
      safe DS 1 13 2 %s
      _dns.empty SRV 0 0 53 ns
      $GENERATE 1-40 big TXT "record $ of a set that no datagram can hold"
      """
          .formatted("ab".repeat(32));

  public static final Zone PLAIN = build("plain.test", unsigned -> "");
  public static final Zone NSEC = build("nsec.test", SampleZones::nsecChain);
  public static final Zone NSEC3 = build("nsec3.test", SampleZones::nsec3Chain);

  private SampleZones() {}

  private static Zone build(String name, Function<Zone, String> denials) {
    Name origin = Name.parse(name);
    String chain = denials.apply(ZoneRecords.build(origin, RecordText.parse(CONTENT, origin)));
    List<ResourceRecord> records = new ArrayList<>(RecordText.parse(CONTENT + chain, origin));
    for (ResourceRecord record :
        chain.isEmpty() ? List.<ResourceRecord>of() : List.copyOf(records)) {
      records.addAll(
          RecordText.parse(
              "%s 60 RRSIG %s 13 2 60 20400101000000 20200101000000 1 @ AAAA"
                  .formatted(record.owner(), Type.toText(record.type())),
              origin));
    }
    return ZoneRecords.build(origin, records);
  }

  private static String nsecChain(Zone zone) {
    return ring(
        zone.sortedNodes().stream()
            .filter(node -> node.hasRecords())
            .map(node -> node.name().toString())
            .toList(),
        (owner, next) -> owner + " NSEC " + next + " RRSIG NSEC\n");
  }

  private static String nsec3Chain(Zone zone) {
    return "@ NSEC3PARAM 1 0 0 -\n"
        + ring(
            zone.sortedNodes().stream().map(node -> hash(node.name())).sorted().toList(),
            (owner, next) -> owner + " NSEC3 1 0 0 - " + next + " RRSIG\n");
  }

  private static String ring(List<String> owners, BiFunction<String, String, String> link) {
    return IntStream.range(0, owners.size())
        .mapToObj(i -> link.apply(owners.get(i), owners.get((i + 1) % owners.size())))
        .collect(Collectors.joining());
  }

  private static String hash(Name name) {
    try {
      byte[] hash =
          new NSEC3PARAMRecord(Dig.name("."), DnsClass.IN, 0, 1, 0, 0, null)
              .hashName(Dig.name(name.toString()));
      return new base32(base32.Alphabet.BASE32HEX, false, false).toString(hash);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
