package org.zoneferry.answer;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;

/**
 * A request that the catalog alone cannot answer: a transfer, a NOTIFY, an update or an inverse
 * query.
 *
 * @param reply begun, and owned by whoever holds the request
 */
public record Request(Reply reply, Requester requester, Transport transport) {
  public Message message() {
    return reply.request();
  }

  public InetAddress client() {
    return requester.address().toInetAddress();
  }

  /** The key that validly signed it. */
  public @Nullable Name key() {
    return requester.key();
  }
}
