package org.zoneferry.simulation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.zoneferry.answer.Request;
import org.zoneferry.answer.ZoneOptions;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;
import org.zoneferry.net.RequestService;
import org.zoneferry.net.RequestService.Response;
import org.zoneferry.testing.Wire;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.transfer.Notification;
import org.zoneferry.transfer.OutgoingTransfer;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;
import org.zoneferry.zonefile.RecordText;

/** The primary: scripted, but it speaks through the real responder and transfer classes. */
final class Origin extends Host {
  private static final int KEPT_DELTAS = 6;
  private static final long SERIALS = 1L << 32;

  /** The lifetime of a copy: the SOA's expire time, or the secondaries' longer min-expire. */
  final Duration expire;

  private final Catalog catalog = new Catalog();
  private final Map<Serial, List<Published>> published = new HashMap<>();
  private final List<Delta> deltas = new ArrayList<>();
  private final List<ResourceRecord> data = new ArrayList<>();
  private final ResourceRecord nameServer;
  private ResourceRecord soa;
  private Zone zone;
  private Zone catalogZone;
  private int recordsMade;
  private int versions;

  /** One version, kept apart from any zone tree. {@code index} rises even where serials wrap. */
  record Published(int index, Set<ResourceRecord> records) {}

  Origin(World world) {
    super(world, 1);
    SplittableRandom random = world.random;
    int refresh = random.nextInt(10, 40);
    expire = Duration.ofSeconds(refresh * random.nextLong(2, 5));
    long soaExpire =
        world.chance(0.3) ? random.nextLong(1, expire.toSeconds()) : expire.toSeconds();
    if (soaExpire < expire.toSeconds()) {
      world.count(World.Figure.SHORT_EXPIRES);
    }
    long serial = random.nextBoolean() ? SERIALS - random.nextInt(1, 30) : random.nextLong(SERIALS);
    List<ResourceRecord> apex =
        RecordText.parse(
            "@ 60 SOA ns admin %d %d %d %d 60\n@ 60 NS ns.test."
                .formatted(serial, refresh, random.nextInt(2, 15), soaExpire),
            World.ZONE);
    soa = apex.get(0);
    nameServer = apex.get(1);
    // The few large zones take many messages, and are assembled off the control loop.
    data.addAll(newRecords(world.chance(0.02) ? 1100 : random.nextInt(20)));
    zone = ZoneRecords.build(World.ZONE, allRecords());
    life = new Life(world.queue, () -> {});
    responder = Wire.responder(catalog, world::trueTime, Map.of());
    announce();
    list(true);
  }

  Serial serial() {
    return zone.serial();
  }

  List<Published> published(Serial serial) {
    return published.getOrDefault(serial, List.of());
  }

  Notification notification() {
    return new Notification(soa, null, world::trueTime);
  }

  void publishChange() {
    publishChange(world.chance(0.1) ? world.random.nextInt(1, 1 << 24) : 1);
  }

  void publishChange(int serialStep) {
    List<ResourceRecord> removed = new ArrayList<>();
    for (int i = world.random.nextInt(4); i > 0 && !data.isEmpty(); i--) {
      removed.add(data.remove(world.random.nextInt(data.size())));
    }
    List<ResourceRecord> added = newRecords(world.random.nextInt(4));
    data.addAll(added);
    long next = serial().value() + serialStep;
    if (next >= SERIALS) {
      world.count(World.Figure.SERIAL_WRAPS);
    }
    Delta delta = new Delta(soa, removed, Soa.withSerial(soa, new Serial(next % SERIALS)), added);
    deltas.add(delta);
    soa = delta.newSoa();
    zone = ZoneRecords.apply(zone, delta);
    announce();
  }

  /** Changes the records and keeps the serial. Like any careful primary, it then sends no IXFR. */
  void reuseSerial() {
    world.count(World.Figure.REUSED_SERIALS);
    data.addAll(newRecords(1));
    zone = ZoneRecords.build(World.ZONE, allRecords());
    deltas.clear();
    announce();
  }

  /** Publishes a catalog zone with or without the zone. */
  void list(boolean listed) {
    Map<Name, CatalogZone.Member> members =
        listed ? Map.of(World.ZONE, CatalogZone.Member.of(World.ZONE, List.of(), null)) : Map.of();
    try {
      catalogZone =
          new CatalogZone(members)
              .toZone(
                  World.CATALOG, catalogZone == null ? new Serial(1) : catalogZone.serial().next());
    } catch (InvalidZoneException e) {
      throw new AssertionError(e);
    }
    catalog.put(World.CATALOG, new Catalog.Served(catalogZone, null, false));
  }

  @Override
  long vouchesUntil() {
    return world.queue.now() + expire.toNanos();
  }

  @Override
  CompletableFuture<Response> serve(Request request) {
    Reply reply = request.reply();
    if (request.message().name().equals(World.CATALOG)) {
      return completedFuture(
          new RequestService.Stream(OutgoingTransfer.full(reply, catalogZone), failure -> {}));
    }
    ZoneOptions.add(reply, new Catalog.Served(zone, null, false), world::trueTime);
    Serial theirs = request.message().serial();
    List<Delta> missed =
        deltas.stream()
            .skip(Math.max(0, deltas.size() - KEPT_DELTAS))
            .dropWhile(delta -> !delta.from().equals(theirs))
            .toList();
    OutgoingTransfer transfer =
        serial().equals(theirs)
            ? OutgoingTransfer.soaOnly(reply, zone)
            : missed.isEmpty() || published(theirs).size() > 1
                ? OutgoingTransfer.full(reply, zone)
                : OutgoingTransfer.incremental(reply, zone, missed);
    return completedFuture(new RequestService.Stream(transfer, failure -> {}));
  }

  private void announce() {
    world.count(World.Figure.PUBLISHED);
    published
        .computeIfAbsent(serial(), first -> new ArrayList<>())
        .add(new Published(versions++, new HashSet<>(allRecords())));
    catalog.put(World.ZONE, new Catalog.Served(zone, null, false));
    for (Peer secondary : secondaries) {
      new VirtualPeerClient(this).overUdp(secondary, notification());
    }
  }

  private List<ResourceRecord> allRecords() {
    return Stream.concat(Stream.of(soa, nameServer), data.stream()).toList();
  }

  private List<ResourceRecord> newRecords(int count) {
    List<ResourceRecord> records = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Name owner =
          World.ZONE
              .child("net" + world.random.nextInt(4))
              .child("host" + world.random.nextInt(8 + count));
      records.add(
          new ResourceRecord(
              owner, Type.AAAA, 60, ByteBuffer.allocate(16).putInt(recordsMade++).array()));
    }
    return records;
  }
}
