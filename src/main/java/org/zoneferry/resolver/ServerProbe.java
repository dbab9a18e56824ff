package org.zoneferry.resolver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNSKEYRecord;
import org.xbill.DNS.DNSSEC;
import org.xbill.DNS.DSRecord;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.NSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.RRSIGRecord;
import org.xbill.DNS.RRset;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.config.Addresses;
import org.zoneferry.resolver.cache.Question;

/** What one address of a name server says of a zone. */
record ServerProbe(
    Name host,
    InetAddress address,
    Name zone,
    Upstream.Heard udp,
    Upstream.Heard tcp,
    Upstream.Heard ns,
    Upstream.Heard keys) {
  private static final Duration PATIENCE = Duration.ofSeconds(2);
  private static final int MAX_VERIFICATIONS = 8;

  static CompletableFuture<ServerProbe> of(
      Name host, InetSocketAddress server, Name zone, Upstream upstream) {
    Message soa = new Question(zone, Type.SOA).toPlainQuery();
    var udp = ask(upstream, server, soa);
    var tcp = upstream.ask(server, soa, true, PATIENCE.multipliedBy(2));
    var ns = ask(upstream, server, new Question(zone, Type.NS).toPlainQuery());
    var keys = ask(upstream, server, new Question(zone, Type.DNSKEY).toQuery());
    return CompletableFuture.allOf(udp, tcp, ns, keys)
        .thenApply(
            all ->
                new ServerProbe(
                    host,
                    server.getAddress(),
                    zone,
                    udp.join(),
                    tcp.join(),
                    ns.join(),
                    keys.join()));
  }

  /** Over UDP, and once more after a loss or a truncation. */
  private static CompletableFuture<Upstream.Heard> ask(
      Upstream upstream, InetSocketAddress server, Message query) {
    return upstream
        .ask(server, query, false, PATIENCE)
        .thenCompose(
            heard -> {
              Message response = heard.response();
              boolean truncated = response != null && response.getHeader().getFlag(Flags.TC);
              return truncated || heard.silent()
                  ? upstream.ask(server, query, truncated, PATIENCE)
                  : completedFuture(heard);
            });
  }

  String label() {
    return host + " (" + Addresses.format(address) + ")";
  }

  @Nullable Long serial() {
    return Stream.of(udp, tcp)
        .flatMap(heard -> answers(heard, SOARecord.class).stream())
        .map(SOARecord::getSerial)
        .findFirst()
        .orElse(null);
  }

  Set<Name> nameServers() {
    return answers(ns, NSRecord.class).stream()
        .map(NSRecord::getTarget)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  boolean hasKeys() {
    return !answers(keys, DNSKEYRecord.class).isEmpty();
  }

  /** Why it does not give the SOA record over both transports. */
  Optional<String> fault() {
    if (serial() == null) {
      return Optional.of(
          udp.response() == null && tcp.response() == null
              ? "is dead: it " + udp.why()
              : "is lame: it " + why(udp.response() != null ? udp : tcp));
    }
    if (answers(udp, SOARecord.class).isEmpty()) {
      return Optional.of("fails over UDP: it " + why(udp));
    }
    return answers(tcp, SOARecord.class).isEmpty()
        ? Optional.of("fails over TCP: it " + why(tcp))
        : Optional.empty();
  }

  /**
   * Whether a DS record names a key with a valid signature over the keys (RFC 4035 section 5.2).
   */
  boolean fits(List<DSRecord> delegationSigners) {
    List<DNSKEYRecord> published = answers(keys, DNSKEYRecord.class);
    RRset set = new RRset();
    published.forEach(set::addRR);
    return published.stream()
        .filter(key -> delegationSigners.stream().anyMatch(ds -> names(ds, key)))
        .flatMap(
            key ->
                answers(keys, RRSIGRecord.class).stream()
                    .filter(signature -> signature.getFootprint() == key.getFootprint())
                    .map(signature -> Map.entry(key, signature)))
        .limit(MAX_VERIFICATIONS)
        .anyMatch(pair -> verifies(set, pair.getValue(), pair.getKey()));
  }

  private static boolean names(DSRecord ds, DNSKEYRecord key) {
    try {
      return ds.getFootprint() == key.getFootprint()
          && ds.equals(new DSRecord(key.getName(), DClass.IN, 0, ds.getDigestID(), key));
    } catch (IllegalArgumentException unknownDigestType) {
      return false;
    }
  }

  private static boolean verifies(RRset set, RRSIGRecord signature, DNSKEYRecord key) {
    try {
      DNSSEC.verify(set, signature, key);
      return true;
    } catch (DNSSEC.DNSSECException | RuntimeException e) {
      return false;
    }
  }

  private String why(Upstream.Heard heard) {
    Message response = heard.response();
    if (response == null) {
      return heard.why();
    }
    return response.getRcode() == Rcode.NOERROR
        ? "is not authoritative for " + zone
        : "answers " + Rcode.string(response.getRcode());
  }

  private <T extends Record> List<T> answers(Upstream.Heard heard, Class<T> type) {
    Message response = heard.response();
    return response == null || !response.getHeader().getFlag(Flags.AA)
        ? List.of()
        : response.getSection(Section.ANSWER).stream()
            .filter(
                record ->
                    record.getName().equals(zone)
                        && record.getDClass() == DClass.IN
                        && type.isInstance(record))
            .map(type::cast)
            .toList();
  }
}
