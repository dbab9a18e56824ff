package org.zoneferry.resolver;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Type;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;

/** Names that mean nothing to the public root (RFC 6761, 6303, 6762, 7686, 7793, 8375, 9476). */
final class SpecialNames {
  private static final long TTL = 3600;
  private static final Name LOCALHOST = Name.fromConstantString("localhost.");
  private static final Name LOOPBACK_V4 = Name.fromConstantString("1.0.0.127.in-addr.arpa.");
  private static final Name LOOPBACK_V6 =
      Name.fromConstantString("1." + "0.".repeat(31) + "ip6.arpa.");
  private static final List<Name> ZONES =
      Stream.of(
              Stream.of("localhost", "invalid", "test", "local", "onion", "alt", "home.arpa"),
              Stream.of(
                      "0",
                      "10",
                      "127",
                      "254.169",
                      "168.192",
                      "2.0.192",
                      "100.51.198",
                      "113.0.203",
                      "255.255.255.255")
                  .map(network -> network + ".in-addr.arpa"),
              IntStream.range(16, 32).mapToObj(octet -> octet + ".172.in-addr.arpa"),
              IntStream.range(64, 128).mapToObj(octet -> octet + ".100.in-addr.arpa"),
              Stream.of(
                      "d.f.",
                      "8.e.f.",
                      "9.e.f.",
                      "a.e.f.",
                      "b.e.f.",
                      "8.b.d.0.1.0.0.2.",
                      "0.".repeat(32),
                      "1." + "0.".repeat(31))
                  .map(network -> network + "ip6.arpa"))
          .flatMap(names -> names)
          .map(name -> Name.fromConstantString(name + "."))
          .toList();

  private SpecialNames() {}

  /** Null for an ordinary name. */
  static @Nullable Link answer(Question question) {
    Name name = question.name();
    Name zone = ZONES.stream().filter(name::subdomain).findFirst().orElse(null);
    if (zone == null) {
      return null;
    }
    Record soa =
        new SOARecord(
            zone,
            DClass.IN,
            TTL,
            zone,
            Name.fromConstantString("nobody.invalid."),
            1,
            TTL,
            TTL,
            TTL,
            TTL);
    List<Record> records = new ArrayList<>();
    if (name.equals(zone) && (zone.labels() > 2 || zone.equals(LOCALHOST))) {
      records.add(soa);
      records.add(new NSRecord(zone, DClass.IN, TTL, zone));
    }
    if (zone.equals(LOCALHOST)) {
      byte[] ipv6 = new byte[16];
      ipv6[15] = 1;
      records.add(Record.newRecord(name, Type.A, DClass.IN, TTL, new byte[] {127, 0, 0, 1}));
      records.add(Record.newRecord(name, Type.AAAA, DClass.IN, TTL, ipv6));
    } else if (name.equals(LOOPBACK_V4) || name.equals(LOOPBACK_V6)) {
      records.add(Record.newRecord(name, Type.PTR, DClass.IN, TTL, LOCALHOST.toWire()));
    }
    List<Record> answer =
        records.stream().filter(record -> record.getType() == question.type()).toList();
    boolean exists = !records.isEmpty() || LOOPBACK_V4.subdomain(name);
    return Link.of(
            exists ? Rcode.NOERROR : Rcode.NXDOMAIN,
            answer,
            answer.isEmpty() ? List.of(soa) : List.of(),
            null)
        .with(Link.Trust.INSECURE);
  }
}
