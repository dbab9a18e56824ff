package org.zoneferry.answer;

import java.net.InetAddress;
import java.time.InstantSource;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Audience;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.TsigSigner;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogSlot;
import org.zoneferry.zone.OwnerHashes;
import org.zoneferry.zone.Prefetcher;

/**
 * Turns requests into responses, one at a time, for one thread. Fill {@link #request} and the
 * addresses of {@link #requester}, call {@link #respond}, and find the response in {@link
 * #response}. An ordinary query allocates nothing.
 */
public final class Responder {
  private final Catalog catalog;
  private final Supplier<AnswerPolicy> policies;
  private final InstantSource clock;
  private final Gatekeeper gatekeeper;
  private final QueryCounts counts;
  private final QueryCounts.Tally tally;
  private final Message request = new Message();
  private final Requester requester = new Requester();
  private final Reply reply = new Reply(request);
  private final ClientOptions options;
  private final VisibleZones zones;
  private final OwnerHashes hashes = new OwnerHashes();
  private final Lookup lookup;
  private final ReplyGate gate;

  /** Whether the request bore a valid server cookie. */
  private boolean validCookie;

  /** How much of the end of the question's name decided the response. */
  private int subjectLength;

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
  public static final class Deferred implements Outcome {
    private final Request request;
    private final ReplyGate gate;
    private final @Nullable RateLimiter limiter;
    private final @Nullable MessageTap tap;

    private Deferred(
        Request request, ReplyGate gate, @Nullable RateLimiter limiter, @Nullable MessageTap tap) {
      this.request = request;
      this.gate = gate;
      this.limiter = limiter;
      this.tap = tap;
    }

    public Request request() {
      return request;
    }

    /**
     * Call it once, on any thread, when a response of one message lies finished in the request's
     * reply. Returns whether to send what lies there afterwards.
     */
    public boolean release() {
      Message message = request.message();
      int nameLength = message.hasQuestion() ? message.nameLength() : 0;
      RateLimiter.Verdict verdict =
          gate.limit(limiter, request.reply(), request.requester(), nameLength);
      if (verdict == RateLimiter.Verdict.DROP) {
        return false;
      }
      if (verdict == RateLimiter.Verdict.SEND
          && message.opcode() == Header.QUERY
          && !request.isTransfer()) {
        gate.counts().answeredLate(request.transport(), request.reply().rcode());
      }
      gate.show(tap, request.reply(), request.requester(), request.transport());
      return true;
    }
  }

  public Responder(
      Catalog catalog,
      Supplier<AnswerPolicy> policies,
      InstantSource clock,
      QueryCounts counts,
      Gatekeeper gatekeeper) {
    this.catalog = catalog;
    this.policies = policies;
    this.clock = clock;
    this.counts = counts;
    this.gatekeeper = gatekeeper;
    tally = counts.newTally();
    options = new ClientOptions(reply, clock);
    zones = new VisibleZones(catalog, requester);
    lookup = new Lookup(zones, reply.writer(), hashes);
    gate = new ReplyGate(clock, counts);
  }

  /** For a caller that has up to {@code capacity} requests at once. */
  public Lookahead newLookahead(int capacity) {
    return new Lookahead(new Prefetcher(catalog, hashes, capacity), capacity);
  }

  public Message request() {
    return request;
  }

  public Requester requester() {
    return requester;
  }

  public MessageWriter response() {
    return reply.writer();
  }

  /** Whether the address in {@link #requester} is to get no reply of any kind. */
  public boolean ignoresRequester() {
    return ignores(policies.get());
  }

  /** As {@link #respond(Transport)}, for a client of which only the address is known. */
  public Outcome respond(InetAddress client, Transport transport) {
    requester.address().set(client, 0);
    return respond(transport);
  }

  public Outcome respond(Transport transport) {
    AnswerPolicy policy = policies.get();
    if (request.length() < Header.LENGTH || request.has(Header.QR) || ignores(policy)) {
      return Done.STAY_SILENT;
    }
    MessageTap tap = policy.tap();
    if (tap != null) {
      tap.request(requester, transport, request.bytes(), request.length());
    }
    boolean answered = compose(policy, transport);
    tally.asked(request, requester.address(), transport);
    // A signature, a cookie or a connection shows that the address is not forged.
    boolean proven = validCookie || requester.key() != null || transport != Transport.UDP;
    RateLimiter limiter = proven ? null : policy.rateLimiter();
    if (!answered) {
      return defer(transport, limiter, tap);
    }
    RateLimiter.Verdict verdict = gate.limit(limiter, reply, requester, subjectLength);
    if (verdict == RateLimiter.Verdict.DROP) {
      return Done.STAY_SILENT;
    }
    if (verdict == RateLimiter.Verdict.SEND) {
      tally.answered(transport, reply.rcode());
    }
    gate.show(tap, reply, requester, transport);
    return Done.SEND;
  }

  private boolean ignores(AnswerPolicy policy) {
    Audience ignored = policy.ignored();
    return ignored != null && ignored.includes(requester);
  }

  /** Finishes the reply, or returns false for a request that others must answer. */
  private boolean compose(AnswerPolicy policy, Transport transport) {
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
    requester.setCredentials(null, transport == Transport.TLS);
    validCookie = options.answer(policy, requester.address());
    subjectLength = 0;

    int fault = wellFormed ? options.fault() : malformed();
    if (tsig != null && tsig.isOfUnknownKey() && fault == Rcode.NOERROR && isUpdate()) {
      return false; // a secondary may forward it to a primary that knows the key
    } else if (tsig != null && !authenticate(tsig)) {
      reply.finish(Rcode.NOTAUTH);
    } else if (fault != Rcode.NOERROR) {
      reply.finish(fault);
    } else if (isOrdinaryQuery()) {
      return answer(policy, transport);
    } else if (isForOthers(transport)) {
      return false;
    } else {
      decline();
    }
    return true;
  }

  private boolean authenticate(TsigSigner tsig) {
    InetAddress client = requester.address().toInetAddress();
    String forgery = tsig.failure();
    if (forgery != null) {
      gatekeeper.badSignature(request, client, forgery);
      return false;
    }
    requester.setCredentials(tsig.keyName(), requester.isOverTls());
    counts.noteKeyUse(tsig.keyName(), new QueryCounts.KeyUse(clock.instant(), client));
    return true;
  }

  private int malformed() {
    return request.opcode() == Header.QUERY
            || request.opcode() == Header.NOTIFY
            || request.opcode() == Header.UPDATE
        ? Rcode.FORMERR
        : Rcode.NOTIMP;
  }

  private boolean isOrdinaryQuery() {
    if (request.opcode() != Header.QUERY || !request.hasQuestion()) {
      return false;
    }
    int type = request.type();
    return type != Type.AXFR && type != Type.IXFR && type != Type.OPT && type != Type.TSIG;
  }

  private boolean isUpdate() {
    return request.opcode() == Header.UPDATE && request.hasQuestion() && request.type() == Type.SOA;
  }

  private boolean isForOthers(Transport transport) {
    if (request.opcode() == Header.IQUERY || isUpdate()) {
      return true;
    }
    if (!request.hasQuestion()) {
      return false;
    }
    return switch (request.opcode()) {
      case Header.NOTIFY -> request.type() == Type.SOA;
      case Header.CQUERYM, Header.CQUERYU ->
          request.count(Section.ADDITIONAL) > (request.hasEdns() ? 1 : 0);
      case Header.QUERY ->
          request.type() == Type.AXFR
              ? transport != Transport.UDP
              : request.type() == Type.IXFR && request.serial() != null;
      default -> false;
    };
  }

  private Outcome defer(
      Transport transport, @Nullable RateLimiter limiter, @Nullable MessageTap tap) {
    Reply later = reply.detach();
    if (zones.hidesZoneOf(request)) {
      later.disguiseRefusalsAs(Refusal.NO_SUCH_ZONE);
    }
    return new Deferred(new Request(later, requester.copy(), transport), gate, limiter, tap);
  }

  private void decline() {
    if (request.opcode() == Header.QUERY
        && request.count(Section.QUESTION) == 0
        && request.hasOption(Edns.COOKIE)) {
      // The client only wants a cookie (RFC 7873 section 5.4).
      boolean acceptable =
          validCookie || request.optionLength(Edns.COOKIE) == ServerCookies.CLIENT_LENGTH;
      reply.finish(acceptable ? Rcode.NOERROR : Rcode.BADCOOKIE);
    } else if (malformed() == Rcode.NOTIMP
        || (request.hasQuestion()
            && request.opcode() != Header.UPDATE
            && (request.opcode() == Header.NOTIFY || request.type() == Type.AXFR))) {
      reply.refuse(Refusal.NOT_SUPPORTED);
    } else {
      reply.finish(Rcode.FORMERR);
    }
  }

  /** Returns false for a question that the resolver must look up. */
  private boolean answer(AnswerPolicy policy, Transport transport) {
    Recursion recursion = policy.recursion();
    if (recursion != null && recursion.serves(requester)) {
      reply.offerRecursion();
    } else {
      recursion = null;
    }
    int dnsClass = request.dnsClass();
    CatalogSlot slot =
        dnsClass == DnsClass.IN || dnsClass == DnsClass.ANY ? zones.ofQuestion(request) : null;
    if (slot != null) {
      slot.countQuery();
      Catalog.Entry entry = slot.entry();
      if (entry instanceof Catalog.Served served) {
        return answerFrom(served, transport, request.has(Header.RD) ? recursion : null);
      }
      reply.refuse(((Catalog.Unavailable) entry).refusal());
    } else if (recursion != null && dnsClass == DnsClass.IN) {
      return recurse(recursion);
    } else if (dnsClass == DnsClass.CH && policy.identity().answer(request, reply.writer())) {
      reply.finish(Rcode.NOERROR);
    } else {
      reply.refuse(Refusal.OUTSIDE_OUR_ZONES);
    }
    return true;
  }

  /** Without RD, a client gets only what the cache has. */
  private boolean recurse(Recursion recursion) {
    subjectLength = request.nameLength();
    if (recursion.answerFromCache(reply)) {
      return true;
    }
    if (!request.has(Header.RD)) {
      reply.refuse(Refusal.OUTSIDE_OUR_ZONES);
    }
    return !request.has(Header.RD);
  }

  private boolean answerFrom(
      Catalog.Served served, Transport transport, @Nullable Recursion recursion) {
    Name origin = served.zone().origin();
    // The members of a catalog zone are not for everyone to know (RFC 9432 section 7).
    if (served.confidential()
        && request.nameLength() > origin.length()
        && !gatekeeper.mayTransfer(
            origin, requester.address().toInetAddress(), requester.key(), transport)) {
      reply.refuse(Refusal.PROHIBITED);
      return true;
    }
    if (recursion != null && request.type() == Type.DS && request.nameLength() == origin.length()) {
      return recurse(recursion); // it is the parent's
    }
    ZoneOptions.add(reply, served, clock);
    int rcode = lookup.answer(served.zone(), request);
    if (recursion != null && lookup.leftZone()) {
      boolean alias = reply.writer().hasFlag(Header.AA);
      reply.restart();
      return !alias && recurse(recursion);
    }
    subjectLength = lookup.subjectLength();
    if (requester.key() != null && reply.writer().hasFlag(Header.TC)) {
      reply.truncate(); // RFC 8945 section 5.3
      rcode = Rcode.NOERROR;
    }
    reply.finish(rcode);
    return true;
  }
}
