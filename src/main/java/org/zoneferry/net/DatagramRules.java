package org.zoneferry.net;

import java.util.function.Consumer;
import org.zoneferry.answer.Responder;
import org.zoneferry.config.Addresses;
import org.zoneferry.dns.AddressBuffer;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.net.linux.DatagramBatch;

/** What holds for a request over UDP, whichever kind of socket it came to. */
final class DatagramRules {
  static final int MAX_REQUEST = DatagramBatch.MAX_LENGTH;

  private static final ThrottledLog LOG = new ThrottledLog(DatagramRules.class);

  /** Port 0, and the services that answer anything (echo, daytime, qotd, chargen, time). */
  private static final long LOOPING_PORTS =
      1L | 1L << 7 | 1L << 13 | 1L << 17 | 1L << 19 | 1L << 37;

  private DatagramRules() {}

  /** Whether to read a datagram of this length from the responder's current requester. */
  static boolean admit(Responder responder, int length) {
    AddressBuffer client = responder.requester().address();
    if (length > MAX_REQUEST && !responder.ignoresRequester()) {
      LOG.warn(
          "dropped a datagram from {}: a request of more than {} octets must come over TCP",
          Addresses.format(client.toInetAddress()),
          MAX_REQUEST);
    }
    return length <= MAX_REQUEST
        && (client.port() >= Long.SIZE || (LOOPING_PORTS >> client.port() & 1) == 0);
  }

  /** Hands a request on. {@code send} gets the response, if there is one, on any thread. */
  static void defer(
      RequestService service, Responder.Deferred deferred, Consumer<MessageWriter> send) {
    service
        .serve(deferred.request())
        .thenRun(
            () -> {
              if (deferred.release()) {
                send.accept(deferred.request().reply().writer());
              }
            })
        .exceptionally(
            failure -> {
              lost(failure);
              return null;
            });
  }

  static void lost(Throwable cause) {
    LOG.warn("a datagram was lost: {}", cause.toString());
  }
}
