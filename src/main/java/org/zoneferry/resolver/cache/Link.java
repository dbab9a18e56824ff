package org.zoneferry.resolver.cache;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.zoneferry.dns.Refusal;

/**
 * One step of an answer: an RRset, an alias, a denial or a failure, with its signatures and proofs.
 * Each is fetched, validated and cached by itself. The records are in uncompressed wire form.
 *
 * @param target in wire form, the name at which the answer goes on
 * @param fault why there is no answer or, if it is bogus, why it cannot be trusted
 */
public record Link(
    int rcode,
    List<byte[]> answer,
    List<byte[]> authority,
    byte @Nullable [] target,
    long ttl,
    Trust trust,
    @Nullable Refusal fault)
    implements Learnt {
  public static final long MAX_TTL = 86_400;

  /** RFC 2308 section 5. */
  private static final long MAX_NEGATIVE_TTL = 3600;

  /** RFC 9520 section 3.2. */
  private static final long FAILURE_TTL = 5;

  private static final int OVERHEAD = 128;
  private static final int RECORD_OVERHEAD = 32;

  /** What is known of the records' truth. */
  public enum Trust {
    UNCHECKED,
    INSECURE,
    SECURE,
    BOGUS,
    /** From a zone that this server holds. */
    OWN
  }

  /** Without an answer it is a denial, which lasts only as long as an SOA record says. */
  public static Link of(
      int rcode, List<Record> answer, List<Record> authority, @Nullable Name target) {
    long ttl = !answer.isEmpty() ? MAX_TTL : authority.isEmpty() ? 0 : MAX_NEGATIVE_TTL;
    for (Record record : answer) {
      ttl = Math.min(ttl, ttlOf(record));
    }
    for (Record record : authority) {
      ttl = Math.min(ttl, ttlOf(record));
      if (record instanceof SOARecord soa) {
        ttl = Math.min(ttl, soa.getMinimum());
      }
    }
    return new Link(
        rcode,
        wire(answer),
        wire(authority),
        target == null ? null : target.toWire(),
        ttl,
        Trust.UNCHECKED,
        null);
  }

  public static Link failure(int extendedError, String why) {
    return failure(new Refusal(Rcode.SERVFAIL, extendedError, why));
  }

  public static Link failure(Refusal why) {
    return new Link(why.rcode(), List.of(), List.of(), null, FAILURE_TTL, Trust.INSECURE, why);
  }

  /** A TTL with its top bit set counts as zero (RFC 2181 section 8). */
  public static long ttlOf(Record record) {
    return record.getTTL() > Integer.MAX_VALUE ? 0 : Math.min(record.getTTL(), MAX_TTL);
  }

  public Link with(Trust other) {
    return new Link(rcode, answer, authority, target, ttl, other, fault);
  }

  public Link lasting(long seconds) {
    return new Link(
        rcode, answer, authority, target, Math.max(0, Math.min(ttl, seconds)), trust, fault);
  }

  public Link bogus(Refusal why) {
    return new Link(rcode, answer, authority, target, Math.min(ttl, FAILURE_TTL), Trust.BOGUS, why);
  }

  /** The fault that a client is to see in place of the records. */
  public @Nullable Refusal faultFor(boolean checkingDisabled) {
    return checkingDisabled && trust == Trust.BOGUS ? null : fault;
  }

  public List<Record> answerRecords() {
    return parse(answer);
  }

  public List<Record> authorityRecords() {
    return parse(authority);
  }

  public List<InetAddress> addresses() {
    return answerRecords().stream().flatMap(record -> addressIn(record).stream()).toList();
  }

  /** Taken from the octets, so that an IPv4 address dressed as IPv6 is seen for what it is. */
  public static Optional<InetAddress> addressIn(Record record) {
    try {
      return record instanceof ARecord || record instanceof AAAARecord
          ? Optional.of(InetAddress.getByAddress(record.rdataToWireCanonical()))
          : Optional.empty();
    } catch (UnknownHostException wrongLength) {
      return Optional.empty();
    }
  }

  /** The link as the response to a question. */
  public Message toResponse(Question question) {
    Message response = question.toQuery();
    response.getHeader().setFlag(Flags.QR);
    response.getHeader().setRcode(rcode);
    answerRecords().forEach(record -> response.addRecord(record, Section.ANSWER));
    authorityRecords().forEach(record -> response.addRecord(record, Section.AUTHORITY));
    return response;
  }

  @Override
  public int weight() {
    return OVERHEAD
        + (target == null ? 0 : RECORD_OVERHEAD + target.length)
        + (fault == null ? 0 : OVERHEAD + fault.text().length())
        + Stream.concat(answer.stream(), authority.stream())
            .mapToInt(record -> RECORD_OVERHEAD + record.length)
            .sum();
  }

  private static List<byte[]> wire(List<Record> records) {
    return List.copyOf(records.stream().map(record -> record.toWire(Section.ANSWER)).toList());
  }

  private static List<Record> parse(List<byte[]> records) {
    List<Record> parsed = new ArrayList<>();
    for (byte[] record : records) {
      try {
        parsed.add(Record.fromWire(record, Section.ANSWER));
      } catch (IOException e) {
        throw new UncheckedIOException("a record that was read once can be read again", e);
      }
    }
    return parsed;
  }
}
