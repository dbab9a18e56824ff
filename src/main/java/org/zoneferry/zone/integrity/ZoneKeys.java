package org.zoneferry.zone.integrity;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.xbill.DNS.DNSKEYRecord;
import org.xbill.DNS.DNSSEC;
import org.xbill.DNS.DSRecord;
import org.xbill.DNS.RRSIGRecord;
import org.xbill.DNS.RRset;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** Some of a zone's keys, and the check of an RRset's signatures against them at one instant. */
record ZoneKeys(Name origin, List<DNSKEYRecord> keys, Instant now) {
  /** For one RRset. It bounds the work that many keys with one tag can cause (CVE-2023-50387). */
  private static final int MAX_ATTEMPTS = 8;

  /** The keys that may sign the zone (RFC 4034 section 2.1, RFC 5011 section 2.1). */
  static ZoneKeys of(Zone zone, Instant now) {
    List<DNSKEYRecord> keys = new ArrayList<>();
    for (ResourceRecord record : zone.apex().records(Type.DNSKEY)) {
      if (Dnsjava.parse(record) instanceof DNSKEYRecord key
          && key.getProtocol() == DNSKEYRecord.Protocol.DNSSEC
          && (key.getFlags() & DNSKEYRecord.Flags.ZONE_KEY) != 0
          && (key.getFlags() & DNSKEYRecord.Flags.REVOKE) == 0) {
        keys.add(key);
      }
    }
    return new ZoneKeys(zone.origin(), keys, now);
  }

  boolean isEmpty() {
    return keys.isEmpty();
  }

  String tags() {
    return keys.stream().map(key -> "key " + key.getFootprint()).collect(Collectors.joining(", "));
  }

  ZoneKeys vouchedForBy(List<ResourceRecord> anchors) {
    return new ZoneKeys(
        origin,
        keys.stream()
            .filter(key -> anchors.stream().anyMatch(anchor -> matches(anchor, key)))
            .toList(),
        now);
  }

  private boolean matches(ResourceRecord anchor, DNSKEYRecord key) {
    if (!anchor.owner().equals(origin)) {
      return false;
    }
    if (Dnsjava.parse(anchor) instanceof DSRecord ds) {
      try {
        return ds.equals(new DSRecord(key.getName(), DnsClass.IN, 0, ds.getDigestID(), key));
      } catch (IllegalArgumentException unknownDigestType) {
        return false;
      }
    }
    return anchor.type() == Type.DNSKEY
        && Arrays.equals(anchor.rdata(), key.rdataToWireCanonical());
  }

  /** Why no signature of an RRset is valid; empty if one is (RFC 6840 section 5.4). */
  Optional<String> findFault(Node node, int type) {
    String fault = null;
    String unusable = "the records have no signature";
    int attempts = 0;
    for (ResourceRecord record : node.records(Type.RRSIG)) {
      if (Octets.u16(record.rdata(), 0) == type
          && Dnsjava.parse(record) instanceof RRSIGRecord signature) {
        unusable =
            "the records are signed by key "
                + signature.getFootprint()
                + ", which is not one of the trusted keys";
        for (DNSKEYRecord key : keys) {
          if (key.getFootprint() == signature.getFootprint()
              && key.getAlgorithm() == signature.getAlgorithm()
              && attempts++ < MAX_ATTEMPTS) {
            Optional<String> found = findFault(node.records(type), signature, key);
            if (found.isEmpty()) {
              return found;
            }
            fault = "the signature by key " + key.getFootprint() + " " + found.get();
          }
        }
      }
    }
    return Optional.of(fault != null ? fault : unusable);
  }

  /** RFC 4035 section 5.3. */
  private Optional<String> findFault(
      List<ResourceRecord> records, RRSIGRecord signature, DNSKEYRecord key) {
    Name owner = records.get(0).owner();
    if (signature.getLabels() != owner.labelCount() - (owner.isWildcard() ? 1 : 0)) {
      return Optional.of("has the wrong number of labels");
    }
    RRset set = new RRset();
    records.forEach(record -> set.addRR(Dnsjava.opaque(record)));
    try {
      DNSSEC.verify(set, signature, key, now.truncatedTo(ChronoUnit.SECONDS));
      return Optional.empty();
    } catch (DNSSEC.SignatureExpiredException e) {
      return Optional.of("expired at " + signature.getExpire());
    } catch (DNSSEC.SignatureNotYetValidException e) {
      return Optional.of("is not valid until " + signature.getTimeSigned());
    } catch (DNSSEC.SignatureVerificationException e) {
      return Optional.of("does not match the records");
    } catch (DNSSEC.DNSSECException | RuntimeException e) {
      return Optional.of("cannot be checked: " + e.getMessage());
    }
  }
}
