package org.zoneferry.replication;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.net.PeerClient;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.Notification;
import org.zoneferry.transfer.OutgoingTransfer;
import org.zoneferry.transfer.PeerException;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;

/** Plays the primary and the secondary of the {@link Drill}'s zone, without sockets. */
final class DrillPeers implements PeerClient {
  private final ControlLoop loop;
  private final Semaphore announced = new Semaphore(0);
  private volatile Version newest;

  private record Version(Zone zone, List<Delta> lastChange) {}

  private record Running<T>(CompletableFuture<T> result) implements Call<T> {
    @Override
    public void expedite() {}

    @Override
    public void cancel() {}
  }

  DrillPeers(ControlLoop loop, Zone first) {
    this.loop = loop;
    newest = new Version(first, List.of());
  }

  Zone zone() {
    return newest.zone;
  }

  /** Makes a new version, with one more name. */
  void change() throws InvalidZoneException {
    Zone zone = zone();
    Serial serial = zone.serial().next();
    ResourceRecord host =
        new ResourceRecord(zone.origin().child("host" + serial), Type.A, 0, new byte[4]);
    Delta delta =
        new Delta(
            zone.soaRecord(), List.of(), Soa.withSerial(zone.soaRecord(), serial), List.of(host));
    newest = new Version(zone.apply(delta), List.of(delta));
  }

  /** Waits for the next NOTIFY to the secondary. */
  boolean awaitAnnouncement(Duration patience) throws InterruptedException {
    return announced.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public <T> Call<T> overTcp(Peer peer, Exchange<T> exchange) {
    return new Running<>(overUdp(peer, exchange));
  }

  @Override
  public <T> CompletableFuture<T> overUdp(Peer peer, Exchange<T> exchange) {
    CompletableFuture<T> result = new CompletableFuture<>();
    loop.execute(() -> Futures.complete(result, () -> answer(exchange)));
    return result;
  }

  @Override
  public boolean isAt(Peer peer, InetAddress address) {
    return true;
  }

  private <T> T answer(Exchange<T> exchange) throws WireFormatException, PeerException {
    MessageWriter written = new MessageWriter();
    exchange.writeRequest(written, 0);
    Reply reply = new Reply(Message.parse(written.bytes(), written.length()));
    reply.begin(Header.MAX_MESSAGE_LENGTH, null);
    Version version = newest;
    MessageWriter response =
        (switch (reply.request().type()) {
              case Type.AXFR -> OutgoingTransfer.full(reply, version.zone);
              case Type.IXFR ->
                  OutgoingTransfer.incremental(reply, version.zone, version.lastChange);
              default -> OutgoingTransfer.soaOnly(reply, version.zone);
            })
            .next();
    exchange.receive(Message.parse(response.bytes(), response.length()), "");
    if (exchange instanceof Notification) {
      announced.release();
    }
    return exchange.result();
  }
}
