package org.zoneferry.testing;

import java.net.InetAddress;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.zoneferry.answer.AnswerPolicy;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.ServerCookies;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.OutgoingTransfer;
import org.zoneferry.transfer.PeerException;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** Carries messages between the real requesters and responders, without sockets. */
public final class Wire {
  public static final int ID = 0x5a5a;

  private Wire() {}

  /** A responder that knows {@code keys}, has no rate limit, and reports bad signatures nowhere. */
  public static Responder responder(Catalog catalog, InstantSource clock, Map<Name, TsigKey> keys) {
    AnswerPolicy policy =
        new AnswerPolicy(
            keys, new byte[] {'n'}, new ServerCookies(new byte[ServerCookies.SECRET_LENGTH]), null);
    return new Responder(
        catalog,
        () -> policy,
        clock,
        new QueryCounts(),
        new Responder.Gatekeeper() {
          @Override
          public void badSignature(Message request, InetAddress client, String cause) {}

          @Override
          public boolean mayTransfer(Name zone, InetAddress client, Name key, Transport transport) {
            return true;
          }
        });
  }

  public static byte[] request(Exchange<?> exchange) {
    MessageWriter writer = new MessageWriter();
    exchange.writeRequest(writer, ID);
    return bytes(writer);
  }

  public static Responder.Outcome ask(
      Responder responder, byte[] request, InetAddress client, Transport transport) {
    System.arraycopy(request, 0, responder.request().load(request.length), 0, request.length);
    return responder.respond(client, transport);
  }

  public static List<byte[]> messages(OutgoingTransfer transfer) {
    List<byte[]> messages = new ArrayList<>();
    while (!transfer.isDone()) {
      messages.add(bytes(transfer.next()));
    }
    return messages;
  }

  /** Feeds messages to an exchange until it ends, and returns whether it has a result. */
  public static boolean deliver(List<byte[]> messages, Exchange<?> exchange) throws PeerException {
    Message message = new Message();
    for (byte[] bytes : messages) {
      System.arraycopy(bytes, 0, message.load(bytes.length), 0, bytes.length);
      Exchange.Progress progress = exchange.receive(message, "this server");
      if (progress != Exchange.Progress.AWAITS_MORE) {
        return progress == Exchange.Progress.DONE || progress == Exchange.Progress.ABANDONED;
      }
    }
    return false;
  }

  /** The response to a transfer request: {@code deltas}, or the whole zone if there are none. */
  public static List<byte[]> answer(
      IncomingTransfer transfer, Responder responder, Zone zone, List<Delta> deltas) {
    Responder.Outcome outcome = ask(responder, request(transfer), Ports.LOOPBACK, Transport.TCP);
    Reply reply = ((Responder.Deferred) outcome).request().reply();
    return messages(
        deltas.isEmpty()
            ? OutgoingTransfer.full(reply, zone)
            : OutgoingTransfer.incremental(reply, zone, deltas));
  }

  public static byte[] bytes(MessageWriter message) {
    return Arrays.copyOf(message.bytes(), message.length());
  }
}
