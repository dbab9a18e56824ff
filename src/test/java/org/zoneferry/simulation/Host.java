package org.zoneferry.simulation;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Peer;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.RequestService.Response;
import org.zoneferry.testing.Wire;

/** A machine on the simulated network. Its address is only a name: no socket is opened. */
abstract class Host {
  final World world;
  final Peer peer;
  final InetAddress address;
  final List<Peer> secondaries = new ArrayList<>();
  Life life;
  Responder responder;

  Host(World world, int number) {
    this.world = world;
    peer = new Peer("127.0.0." + number, 53);
    address = Addresses.parseLiteral(peer.host()).orElseThrow();
  }

  abstract CompletableFuture<Response> serve(Request request);

  /** The true time until which a copy that this host confirms now may be served. */
  abstract long vouchesUntil();

  /**
   * Hears of each exchange about the zone that this host completed. Its own code does so in {@code
   * deliver}.
   */
  void completed(Peer other, Object result, long askedAt, long vouchedUntil, Runnable deliver) {
    deliver.run();
  }

  /** Does what a listener does: bytes in, messages out. */
  final void receive(byte[] bytes, Host client, Transport transport, Consumer<List<byte[]>> send) {
    Responder.Outcome outcome = Wire.ask(responder, bytes, client.address, transport);
    if (outcome instanceof Responder.Deferred deferred) {
      Life serving = life;
      serve(deferred.request())
          .whenComplete(
              (response, failure) ->
                  serving.execute(
                      () -> {
                        if (failure != null) {
                          throw new AssertionError(peer + " failed to serve a request", failure);
                        }
                        send.accept(messages(deferred.request(), response));
                      }));
    } else if (outcome == Responder.Done.SEND) {
      send.accept(List.of(Wire.bytes(responder.response())));
    }
  }

  private static List<byte[]> messages(Request request, Response response) {
    if (response instanceof RequestService.Stream stream) {
      List<byte[]> messages = Wire.messages(stream.transfer());
      stream.ended().accept(stream.transfer().failure());
      return messages;
    }
    return List.of(Wire.bytes(request.reply().writer()));
  }
}
