package org.zoneferry.simulation;

import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.answer.Transport;
import org.zoneferry.config.Limits;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Header;
import org.zoneferry.net.PeerClient;
import org.zoneferry.testing.Wire;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.PeerException;

/** Carries the bytes of one process's exchanges over the simulated network. */
final class VirtualPeerClient implements PeerClient {
  private final Host self;
  private final World world;
  private final Life life;

  VirtualPeerClient(Host self) {
    this.self = self;
    world = self.world;
    life = self.life;
  }

  @Override
  public <T> Call<T> overTcp(Peer peer, Exchange<T> exchange) {
    return new Trip<>(peer, exchange).start(Transport.TCP);
  }

  @Override
  public <T> CompletableFuture<T> overUdp(Peer peer, Exchange<T> exchange) {
    return new Trip<>(peer, exchange).start(Transport.UDP).result();
  }

  @Override
  public boolean isAt(Peer peer, InetAddress address) {
    return world.at(peer).address.equals(address);
  }

  @Override
  public void onMove(Peer peer, InetAddress address, Runnable moved) {
    // No host changes its address here.
  }

  private final class Trip<T> implements Call<T> {
    private final Host target;
    private final Exchange<T> exchange;
    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final long askedAt = world.queue.now();
    private boolean heard;
    private boolean aboutTheZone;

    Trip(Peer peer, Exchange<T> exchange) {
      target = world.at(peer);
      this.exchange = exchange;
    }

    Trip<T> start(Transport transport) {
      byte[] request = Wire.request(exchange);
      aboutTheZone = World.ZONE.matches(request, Header.LENGTH, World.ZONE.length());
      world.queue.after(
          world.latency(),
          () -> {
            if (!target.life.hasEnded() && world.carries(self, target)) {
              target.life.execute(() -> arrive(request, transport));
            }
          });
      life.after(
          exchange.isTransfer() ? Limits.DEFAULTS.transferIdle() : Limits.DEFAULTS.connectTime(),
          this::timeOut);
      return this;
    }

    private void arrive(byte[] request, Transport transport) {
      long vouchedUntil = target.vouchesUntil();
      target.receive(
          request,
          self,
          transport,
          messages -> {
            // A stream that breaks may still have brought its first messages.
            int arriving =
                world.carries(target, self)
                    ? messages.size()
                    : (int) (world.random.nextDouble() * messages.size());
            life.after(world.latency(), () -> read(messages.subList(0, arriving), vouchedUntil));
          });
    }

    private void read(List<byte[]> messages, long vouchedUntil) {
      heard = !messages.isEmpty();
      try {
        if (!result.isDone() && Wire.deliver(messages, exchange)) {
          Runnable deliver = () -> result.complete(exchange.result());
          if (aboutTheZone) {
            self.completed(target.peer, exchange.result(), askedAt, vouchedUntil, deliver);
          } else {
            deliver.run();
          }
        }
      } catch (PeerException e) {
        result.completeExceptionally(e);
      }
    }

    private void timeOut() {
      if (!result.isDone()) {
        world.count(World.Figure.LOST_EXCHANGES);
        result.completeExceptionally(
            heard
                ? PeerException.slow("stalled")
                : world.chance(0.3)
                    ? PeerException.silent("did not answer")
                    : PeerException.unreachable("cannot be reached"));
      }
    }

    @Override
    public CompletableFuture<T> result() {
      return result;
    }

    @Override
    public void expedite() {
      // No call waits in a queue here.
    }

    @Override
    public void cancel() {
      result.cancel(false);
    }
  }
}
