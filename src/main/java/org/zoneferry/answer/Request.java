package org.zoneferry.answer;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.Type;

/**
 * A request that the catalog alone cannot answer: a transfer, a NOTIFY, an update, an inverse
 * query, or a question for the resolver.
 *
 * @param reply begun, and owned by whoever holds the request
 */
public record Request(Reply reply, Requester requester, Transport transport) {
  public Message message() {
    return reply.request();
  }

  public boolean isTransfer() {
    Message message = message();
    return message.opcode() == Header.QUERY
        && (message.type() == Type.AXFR || message.type() == Type.IXFR);
  }

  public InetAddress client() {
    return requester.address().toInetAddress();
  }

  /** The key that validly signed it. */
  public @Nullable Name key() {
    return requester.key();
  }
}
