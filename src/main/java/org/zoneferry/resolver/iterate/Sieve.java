package org.zoneferry.resolver.iterate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.CNAMERecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.DNAMERecord;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.NSRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.NameTooLongException;
import org.xbill.DNS.RRSIGRecord;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.cache.ZoneCut;

/**
 * Takes from a response only what bears on the question and lies in the zone of the server that was
 * asked (RFC 5452 section 6). Even an alias's target is asked for again.
 */
public record Sieve(Question question, Name zone, Message response) {
  private static final int MAX_HOSTS = 20;
  private static final int MAX_GLUE = 8;
  private static final int MAX_SIGNATURES = 8;
  private static final int MAX_PROOFS = 6;

  /**
   * {@code forwarder} is whether the server was asked to recurse, and so need not be an authority.
   */
  public Told read(boolean forwarder) {
    int rcode = response.getRcode();
    if (rcode != Rcode.NOERROR && rcode != Rcode.NXDOMAIN && rcode != Rcode.YXDOMAIN) {
      return new Told.Lame("answers " + Rcode.string(rcode));
    }
    boolean authoritative = response.getHeader().getFlag(Flags.AA);
    boolean credible = authoritative || (forwarder && response.getHeader().getFlag(Flags.RA));
    Link positive = credible ? positive() : null;
    if (positive != null) {
      return new Told.Final(positive);
    }
    Record soa = first(Section.AUTHORITY, Type.SOA, question.home());
    Record ns = first(Section.AUTHORITY, Type.NS, question.name());
    if (rcode == Rcode.NOERROR && soa == null && ns != null && !ns.getName().equals(zone)) {
      return forwarder
          ? new Told.Lame("does not recurse")
          : new Told.Referral(cut(Section.AUTHORITY, ns.getName()));
    }
    if (!credible || rcode == Rcode.YXDOMAIN) {
      return new Told.Lame(forwarder ? "does not recurse" : "is not authoritative for " + zone);
    }
    List<Record> authority = new ArrayList<>();
    if (soa != null) {
      authority.addAll(signed(Section.AUTHORITY, soa.getName(), Type.SOA));
      authority.addAll(proofs());
    }
    return new Told.Final(Link.of(rcode, List.of(), authority, null));
  }

  /** The NS records of a name in one section, with their glue. */
  public ZoneCut cut(int section, Name owner) {
    List<ZoneCut.Host> hosts = new ArrayList<>();
    long ttl = Link.MAX_TTL;
    for (Record record : records(section, owner, Type.NS)) {
      if (record instanceof NSRecord ns && hosts.size() < MAX_HOSTS) {
        List<Record> glue =
            inZone(Section.ADDITIONAL)
                .filter(
                    one -> one.getName().equals(ns.getTarget()) && Link.addressIn(one).isPresent())
                .limit(MAX_GLUE)
                .toList();
        hosts.add(
            new ZoneCut.Host(
                ns.getTarget(),
                glue.stream().flatMap(one -> Link.addressIn(one).stream()).toList()));
        ttl = glue.stream().mapToLong(Link::ttlOf).reduce(Math.min(ttl, Link.ttlOf(ns)), Math::min);
      }
    }
    return new ZoneCut(owner, hosts, ttl);
  }

  private @Nullable Link positive() {
    Name name = question.name();
    if (first(Section.ANSWER, Type.DNAME, question.parent()) instanceof DNAMERecord dname
        && !dname.getName().equals(name)) {
      return substitute(dname);
    }
    // ANY gets one RRset (RFC 8482 section 4.1).
    int type =
        Type.isRR(question.type())
            ? question.type()
            : inZone(Section.ANSWER)
                .filter(record -> record.getName().equals(name) && record.getType() != Type.RRSIG)
                .map(Record::getType)
                .findFirst()
                .orElse(question.type());
    List<Record> data = signed(Section.ANSWER, name, type);
    if (!data.isEmpty()) {
      return Link.of(Rcode.NOERROR, data, proofsFor(data), null);
    }
    List<Record> alias = signed(Section.ANSWER, name, Type.CNAME);
    return !alias.isEmpty() && alias.get(0) instanceof CNAMERecord cname
        ? Link.of(Rcode.NOERROR, alias, proofsFor(alias), cname.getTarget())
        : null;
  }

  /** The CNAME is made here, since the server's has no signature (RFC 6672 section 5.3.1). */
  private Link substitute(DNAMERecord dname) {
    List<Record> answer = signed(Section.ANSWER, dname.getName(), Type.DNAME);
    try {
      Name target = question.name().fromDNAME(dname);
      answer.add(new CNAMERecord(question.name(), DClass.IN, Link.ttlOf(dname), target));
      boolean ends = question.type() == Type.CNAME || question.type() == Type.ANY;
      return Link.of(Rcode.NOERROR, answer, List.of(), ends ? null : target);
    } catch (NameTooLongException e) {
      return Link.of(Rcode.YXDOMAIN, answer, List.of(), null);
    }
  }

  /** Only an answer from a wildcard needs a proof that nothing closer exists. */
  private List<Record> proofsFor(List<Record> answer) {
    int labels = question.name().labels() - 1;
    return answer.stream()
            .anyMatch(
                record -> record instanceof RRSIGRecord signature && signature.getLabels() < labels)
        ? proofs()
        : List.of();
  }

  /** An unsigned proof could only make a signed zone pass for an unsigned one. */
  private List<Record> proofs() {
    return inZone(Section.AUTHORITY)
        .filter(record -> record.getType() == Type.NSEC || record.getType() == Type.NSEC3)
        .map(record -> new Question(record.getName(), record.getType()))
        .distinct()
        .limit(MAX_PROOFS)
        .map(set -> signed(Section.AUTHORITY, set.name(), set.type()))
        .filter(set -> set.get(set.size() - 1) instanceof RRSIGRecord)
        .flatMap(List::stream)
        .toList();
  }

  /** An RRset, and then those of its signatures whose signer stands above the question. */
  private List<Record> signed(int section, Name owner, int type) {
    List<Record> set = new ArrayList<>(records(section, owner, type));
    if (!set.isEmpty() && type != Type.RRSIG) {
      records(section, owner, Type.RRSIG).stream()
          .filter(
              record ->
                  record instanceof RRSIGRecord signature
                      && signature.getTypeCovered() == type
                      && owner.subdomain(signature.getSigner())
                      && question.home().subdomain(signature.getSigner()))
          .limit(MAX_SIGNATURES)
          .forEach(set::add);
    }
    return set;
  }

  private List<Record> records(int section, Name owner, int type) {
    boolean single = type == Type.CNAME || type == Type.DNAME || type == Type.SOA;
    return inZone(section)
        .filter(record -> record.getType() == type && record.getName().equals(owner))
        .distinct()
        .limit(single ? 1 : Long.MAX_VALUE)
        .toList();
  }

  /** The first record of a type at or above a name. */
  private @Nullable Record first(int section, int type, Name below) {
    return inZone(section)
        .filter(record -> record.getType() == type && below.subdomain(record.getName()))
        .findFirst()
        .orElse(null);
  }

  private Stream<Record> inZone(int section) {
    return response.getSection(section).stream()
        .filter(record -> record.getDClass() == DClass.IN && Type.isRR(record.getType()))
        .filter(record -> record.getName().subdomain(zone));
  }
}
