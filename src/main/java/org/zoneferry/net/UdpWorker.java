package org.zoneferry.net;

import java.net.InetSocketAddress;
import org.zoneferry.answer.Lookahead;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.net.linux.BatchSocket;
import org.zoneferry.net.linux.DatagramBatch;

/**
 * Answers on one socket: it waits for a batch of datagrams, answers each, and sends the replies.
 */
final class UdpWorker {
  private static final int BATCH = 64;

  private final BatchSocket socket;
  private final DatagramBatch batch;
  private final Responder responder;
  private final Lookahead lookahead;
  private final RequestService service;

  UdpWorker(
      BatchSocket socket, InetSocketAddress address, Responder responder, RequestService service) {
    this.socket = socket;
    this.responder = responder;
    this.service = service;
    batch = socket.newBatch(BATCH);
    lookahead = responder.newLookahead(BATCH);
    responder.requester().asked().set(address);
  }

  void serveBatch() {
    int count = socket.receive(batch);
    if (count > 1) {
      lookAhead(count);
    }
    for (int i = 0; i < count; i++) {
      try {
        answer(i);
      } catch (RuntimeException e) {
        DatagramRules.lost(e);
      }
    }
    socket.send(batch);
  }

  private void lookAhead(int count) {
    for (int i = 0; i < count; i++) {
      int length = Math.min(batch.length(i), Lookahead.OCTETS);
      batch.read(i, lookahead.bytes(), lookahead.nextAt(), length);
      lookahead.add(length);
    }
    lookahead.fetch();
  }

  private void answer(int index) {
    int length = batch.length(index);
    batch.readSender(index, responder.requester().address());
    if (!DatagramRules.admit(responder, length)) {
      return;
    }
    batch.readAsked(index, responder.requester().asked());
    batch.read(index, responder.request().load(length), 0, length);
    Responder.Outcome outcome = responder.respond(Transport.UDP);
    if (outcome == Responder.Done.SEND) {
      MessageWriter response = responder.response();
      batch.reply(index, response.bytes(), response.length());
    } else if (outcome instanceof Responder.Deferred deferred) {
      DatagramBatch.ReturnPath path = batch.returnPath(index);
      DatagramRules.defer(
          service,
          deferred,
          response -> socket.sendLate(path, response.bytes(), response.length()));
    }
  }
}
