package org.zoneferry.answer;

import org.zoneferry.dns.Requester;

/**
 * Sees requests and responses go by, on any thread. It must neither block nor keep its arguments.
 */
public interface MessageTap {
  void request(Requester requester, Transport transport, byte[] message, int length);

  void response(Requester requester, Transport transport, byte[] message, int length);
}
