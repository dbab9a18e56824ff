package org.zoneferry.answer;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Reply;

/**
 * A request that the catalog alone cannot answer: a transfer, a NOTIFY or an inverse query.
 *
 * @param reply begun, and owned by whoever holds the request
 * @param key the key that validly signed it
 */
public record Request(Reply reply, InetAddress client, Transport transport, @Nullable Name key) {
  public Message message() {
    return reply.request();
  }
}
