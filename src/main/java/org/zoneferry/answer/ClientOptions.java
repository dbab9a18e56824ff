package org.zoneferry.answer;

import java.time.InstantSource;
import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Reply;

/** Checks a request's EDNS options, and answers those that do not depend on a zone. */
final class ClientOptions {
  private final Reply reply;
  private final Message request;
  private final InstantSource clock;
  private final byte[] cookie = new byte[ServerCookies.LENGTH];

  ClientOptions(Reply reply, InstantSource clock) {
    this.reply = reply;
    this.clock = clock;
    request = reply.request();
  }

  /** The response code that the request's OPT record calls for. */
  int fault() {
    if (request.hasEdns() && request.ednsVersion() != 0) {
      return Rcode.BADVERS;
    }
    boolean malformed =
        (request.hasOption(Edns.COOKIE) && !hasLegalCookie())
            || (request.hasOption(Edns.ZONEVERSION)
                && (request.optionLength(Edns.ZONEVERSION) > 0 || request.repeatsZoneVersion()));
    return malformed ? Rcode.FORMERR : Rcode.NOERROR;
  }

  /** Adds NSID and a cookie if asked, and returns whether the request bore a valid cookie. */
  boolean answer(AnswerPolicy policy, AddressBuffer client) {
    boolean valid = false;
    if (request.hasOption(Edns.COOKIE) && hasLegalCookie()) {
      int at = request.optionAt(Edns.COOKIE);
      int length = request.optionLength(Edns.COOKIE);
      long now = clock.millis() / 1000;
      valid = policy.cookies().isValid(request.bytes(), at, length, client, now);
      policy.cookies().renew(request.bytes(), at, client, now, cookie);
      reply.addOption(Edns.COOKIE, cookie);
    }
    byte[] nsid = policy.nsid();
    if (nsid != null && request.hasOption(Edns.NSID)) {
      reply.addOption(Edns.NSID, nsid);
    }
    return valid;
  }

  private boolean hasLegalCookie() {
    return ServerCookies.isLegalLength(request.optionLength(Edns.COOKIE));
  }
}
