package org.zoneferry.answer;

import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.WireNames;

/** What every response passes on its way out, at once or later: the rate limiter, then the tap. */
record ReplyGate(InstantSource clock, QueryCounts counts) {
  /**
   * Judges a finished response, and turns it into a short one if it is to slip.
   *
   * @param subjectLength how much of the end of the question's name decided the response
   */
  RateLimiter.Verdict limit(
      @Nullable RateLimiter limiter, Reply reply, Requester requester, int subjectLength) {
    return limiter == null
        ? RateLimiter.Verdict.SEND
        : judge(limiter, reply, requester, subjectLength);
  }

  private RateLimiter.Verdict judge(
      RateLimiter limiter, Reply reply, Requester requester, int subjectLength) {
    boolean update = reply.request().opcode() == Header.UPDATE;
    if (update
        && reply.rcode() != Rcode.REFUSED
        && reply.rcode() != Rcode.NOTAUTH
        && reply.rcode() != Rcode.FORMERR) {
      return RateLimiter.Verdict.SEND; // the client was allowed, and must learn what was done
    }
    RateLimiter.Verdict verdict =
        limiter.admit(requester.address(), subject(reply, subjectLength), clock.millis() / 1000);
    if (verdict != RateLimiter.Verdict.SEND) {
      counts.noteRateLimited();
    }
    if (verdict == RateLimiter.Verdict.SLIP && !update) { // some take truncation for success
      slip(reply);
    }
    return verdict;
  }

  void show(@Nullable MessageTap tap, Reply reply, Requester requester, Transport transport) {
    if (tap != null) {
      tap.response(requester, transport, reply.writer().bytes(), reply.writer().length());
    }
  }

  /** Made-up names under one wildcard, delegation or zone all count as the same response. */
  private static int subject(Reply reply, int length) {
    Message request = reply.request();
    int rcode = reply.rcode();
    if ((rcode != Rcode.NOERROR && rcode != Rcode.NXDOMAIN) || !request.hasQuestion()) {
      return rcode;
    }
    int name =
        WireNames.hash(request.bytes(), Header.LENGTH + request.nameLength() - length, length);
    boolean hasData = reply.writer().count(Section.ANSWER) > 0;
    return name + rcode + (hasData ? request.type() << Byte.SIZE : 0) + (request.opcode() << 24);
  }

  private static void slip(Reply reply) {
    reply.retract();
    if (reply.hasOption(Edns.COOKIE)) {
      reply.finish(Rcode.BADCOOKIE);
    } else {
      reply.writer().setFlag(Header.TC);
      reply.finish(Rcode.NOERROR);
    }
  }
}
