package org.zoneferry.answer;

import java.net.InetAddress;
import java.time.InstantSource;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.TsigSigner;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Node;

/**
 * Turns requests into responses, one at a time, for one thread. Load a request into {@link
 * #request}, call {@link #respond}, and find the response in {@link #response}.
 */
public final class Responder {
  private final Catalog catalog;
  private final Supplier<AnswerPolicy> policies;
  private final InstantSource clock;
  private final Gatekeeper gatekeeper;
  private final QueryCounts.Tally tally;
  private final Message request = new Message();
  private final Reply reply = new Reply(request);
  private final Lookup lookup;

  /** Knows who may do what. */
  public interface Gatekeeper {
    /** Takes note of a request whose signature is wrong. */
    void badSignature(Message request, InetAddress client, String cause);

    boolean mayTransfer(Name zone, InetAddress client, @Nullable Name key, Transport transport);
  }

  /** What to do about a request. */
  public sealed interface Outcome {}

  /** The request is dealt with. */
  public enum Done implements Outcome {
    SEND,
    STAY_SILENT
  }

  /** The request is well formed and authentic, and someone else must answer it. */
  public record Deferred(Request request) implements Outcome {}

  public Responder(
      Catalog catalog,
      Supplier<AnswerPolicy> policies,
      InstantSource clock,
      QueryCounts counts,
      Gatekeeper gatekeeper) {
    this.catalog = catalog;
    this.policies = policies;
    this.clock = clock;
    this.gatekeeper = gatekeeper;
    tally = counts.newTally();
    lookup = new Lookup(catalog, reply.writer());
  }

  public Message request() {
    return request;
  }

  public MessageWriter response() {
    return reply.writer();
  }

  public Outcome respond(InetAddress client, Transport transport) {
    if (request.length() < Header.LENGTH || request.has(Header.QR)) {
      return Done.STAY_SILENT;
    }
    AnswerPolicy policy = policies.get();
    TsigSigner tsig = null;
    boolean wellFormed = true;
    try {
      request.parse();
      if (request.isSigned()) {
        tsig = TsigSigner.verifyRequest(request, policy.keys(), clock);
      }
    } catch (WireFormatException e) {
      wellFormed = false;
    }
    reply.begin(transport == Transport.UDP ? request.udpLimit() : Header.MAX_MESSAGE_LENGTH, tsig);

    String forgery = tsig == null ? null : tsig.failure();
    if (forgery != null) {
      gatekeeper.badSignature(request, client, forgery);
      return send(Rcode.NOTAUTH, null, client, transport, policy.rateLimiter());
    }
    int fault = wellFormed ? ednsFault() : malformed();
    if (fault != Rcode.NOERROR) {
      return send(fault, null, client, transport, policy.rateLimiter());
    }
    // A signature or a cookie shows that the address is not forged.
    boolean proven = addClientOptions(policy, client) || tsig != null;
    RateLimiter limiter = proven ? null : policy.rateLimiter();
    Name key = tsig == null ? null : tsig.keyName();
    if (isOrdinaryQuery()) {
      return answer(client, key, transport, limiter);
    }
    if (isForOthers(transport)) {
      return new Deferred(new Request(reply.detach(), client, transport, key));
    }
    return decline(proven, client, transport, limiter);
  }

  private int malformed() {
    return request.opcode() == Header.QUERY || request.opcode() == Header.NOTIFY
        ? Rcode.FORMERR
        : Rcode.NOTIMP;
  }

  private int ednsFault() {
    if (request.hasEdns() && request.ednsVersion() != 0) {
      return Rcode.BADVERS;
    }
    byte[] cookie = request.option(Edns.COOKIE);
    byte[] zoneVersion = request.option(Edns.ZONEVERSION);
    boolean malformed =
        (cookie != null && !ServerCookies.isWellFormed(cookie))
            || (zoneVersion != null && (zoneVersion.length > 0 || request.repeatsZoneVersion()));
    return malformed ? Rcode.FORMERR : Rcode.NOERROR;
  }

  /** Returns whether the request bore a valid server cookie. */
  private boolean addClientOptions(AnswerPolicy policy, InetAddress client) {
    byte[] cookie = request.option(Edns.COOKIE);
    if (cookie != null) {
      reply.addOption(Edns.COOKIE, policy.cookies().renew(cookie, client, clock.instant()));
    }
    byte[] nsid = policy.nsid();
    if (nsid != null && request.hasOption(Edns.NSID)) {
      reply.addOption(Edns.NSID, nsid);
    }
    return cookie != null && policy.cookies().isValid(cookie, client, clock.instant());
  }

  private boolean isOrdinaryQuery() {
    if (request.opcode() != Header.QUERY || !request.hasQuestion()) {
      return false;
    }
    int type = request.type();
    return type != Type.AXFR && type != Type.IXFR && type != Type.OPT && type != Type.TSIG;
  }

  private boolean isForOthers(Transport transport) {
    if (request.opcode() == Header.IQUERY) {
      return true;
    }
    if (!request.hasQuestion()) {
      return false;
    }
    return switch (request.opcode()) {
      case Header.NOTIFY -> request.type() == Type.SOA;
      case Header.QUERY ->
          request.type() == Type.AXFR
              ? transport != Transport.UDP
              : request.type() == Type.IXFR && request.serial() != null;
      default -> false;
    };
  }

  private Outcome decline(
      boolean proven, InetAddress client, Transport transport, @Nullable RateLimiter limiter) {
    byte[] cookie = request.option(Edns.COOKIE);
    if (request.opcode() == Header.QUERY
        && request.count(Section.QUESTION) == 0
        && cookie != null) {
      // The client only wants a cookie (RFC 7873 section 5.4).
      boolean acceptable = proven || cookie.length == ServerCookies.CLIENT_LENGTH;
      return send(acceptable ? Rcode.NOERROR : Rcode.BADCOOKIE, null, client, transport, limiter);
    }
    boolean unsupported =
        malformed() == Rcode.NOTIMP
            || (request.hasQuestion()
                && (request.opcode() == Header.NOTIFY || request.type() == Type.AXFR));
    return unsupported
        ? send(Rcode.NOTIMP, Refusal.NOT_SUPPORTED, client, transport, limiter)
        : send(Rcode.FORMERR, null, client, transport, limiter);
  }

  private Outcome answer(
      InetAddress client, @Nullable Name key, Transport transport, @Nullable RateLimiter limiter) {
    boolean internet = request.dnsClass() == DnsClass.IN || request.dnsClass() == DnsClass.ANY;
    Catalog.Entry entry = internet ? zoneOfQuestion() : null;
    if (entry instanceof Catalog.Served served) {
      Name origin = served.zone().origin();
      // The members of a catalog zone are not for everyone to know (RFC 9432 section 7).
      if (served.confidential()
          && request.nameLength() > origin.length()
          && !gatekeeper.mayTransfer(origin, client, key, transport)) {
        return send(Rcode.REFUSED, Refusal.PROHIBITED, client, transport, limiter);
      }
      ZoneOptions.add(reply, served, clock);
      int rcode = lookup.answer(served.zone(), request);
      if (key != null && reply.writer().hasFlag(Header.TC)) {
        reply.truncate(); // RFC 8945 section 5.3
        rcode = Rcode.NOERROR;
      }
      return send(rcode, null, client, transport, limiter);
    }
    Refusal refusal =
        entry instanceof Catalog.Unavailable why ? why.refusal() : Refusal.OUTSIDE_OUR_ZONES;
    return send(refusal.rcode(), refusal, client, transport, limiter);
  }

  /** DS records belong to the parent, if we have it (RFC 4035 section 3.1.4.1). */
  private Catalog.@Nullable Entry zoneOfQuestion() {
    byte[] bytes = request.bytes();
    int length = request.nameLength();
    if (request.type() == Type.DS && length > 1) {
      int label = bytes[Header.LENGTH] + 1;
      if (catalog.enclosing(bytes, Header.LENGTH + label, length - label)
          instanceof Catalog.Served parent) {
        Node cut = parent.zone().find(bytes, Header.LENGTH, length);
        if (cut != null && cut.has(Type.NS)) {
          return parent;
        }
      }
    }
    return catalog.enclosing(bytes, Header.LENGTH, length);
  }

  private Outcome send(
      int rcode,
      @Nullable Refusal refusal,
      InetAddress client,
      Transport transport,
      @Nullable RateLimiter limiter) {
    if (limiter != null && transport == Transport.UDP) {
      RateLimiter.Verdict verdict = limiter.admit(client, subject(rcode), clock.millis() / 1000);
      if (verdict != RateLimiter.Verdict.SEND) {
        tally.rateLimited();
        return verdict == RateLimiter.Verdict.SLIP ? slip() : Done.STAY_SILENT;
      }
    }
    if (refusal == null) {
      reply.finish(rcode);
    } else {
      reply.refuse(refusal);
    }
    tally.answered(transport, rcode);
    return Done.SEND;
  }

  /** Made-up names under one wildcard, delegation or zone all count as the same response. */
  private int subject(int rcode) {
    if ((rcode != Rcode.NOERROR && rcode != Rcode.NXDOMAIN) || !request.hasQuestion()) {
      return rcode;
    }
    int length = lookup.subjectLength();
    int name =
        WireNames.hash(request.bytes(), Header.LENGTH + request.nameLength() - length, length);
    boolean hasData = reply.writer().count(Section.ANSWER) > 0;
    return name + rcode + (hasData ? request.type() << Byte.SIZE : 0);
  }

  private Outcome slip() {
    if (request.hasOption(Edns.COOKIE)) {
      reply.restart();
      reply.finish(Rcode.BADCOOKIE);
    } else {
      reply.truncate();
      reply.finish(Rcode.NOERROR);
    }
    return Done.SEND;
  }
}
