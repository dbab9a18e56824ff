package org.zoneferry.update;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.store.UpdateLog;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.NameMap;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;

/**
 * What updates have changed in a zone, over its file, by RRset. It is immutable. The store keeps it
 * as a log of changed names, which is written afresh once it is twice as long as the layer.
 */
public final class Layer {
  public static final Layer NONE = new Layer(new NameMap<>(), 0, 0, null);

  private static final int SPARE_ENTRIES = 1024;
  private static final int PART_OCTETS = 1 << 20;

  private final NameMap<byte[]> names;
  private final int size;
  private final int logged;
  private final @Nullable Instant nextExpiry;

  /** A layer, and what the store must be told to have it; null if it has it already. */
  public record Revision(Layer layer, @Nullable UpdateLog log) {}

  private Layer(NameMap<byte[]> names, int size, int logged, @Nullable Instant nextExpiry) {
    this.names = names;
    this.size = size;
    this.logged = logged;
    this.nextExpiry = nextExpiry;
  }

  /** The layer that a stored log leads to. */
  public static Layer replay(List<byte[]> log) {
    Layer layer = NONE;
    for (byte[] part : log) {
      for (ByteBuffer in = ByteBuffer.wrap(part); in.hasRemaining(); ) {
        UpdatedName entry = LayerCodec.decode(in);
        layer = layer.with(entry, LayerCodec.encode(entry));
      }
    }
    return layer;
  }

  /** The number of names. */
  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /** No record expires before this; null if none ever does. */
  public @Nullable Instant nextExpiry() {
    return nextExpiry;
  }

  public Revision unchanged() {
    return new Revision(this, null);
  }

  public Revision discarded() {
    return new Revision(NONE, logged == 0 ? null : NONE.whole());
  }

  /** A log that replaces all earlier ones. */
  public UpdateLog whole() {
    return new UpdateLog(true, parts(names.values()));
  }

  /** After a change that is no update, but is to last like one. */
  public Revision recording(Zone before, Zone after, IntPredicate ignored) {
    Delta delta = ZoneDiff.between(before, after);
    return with(
        delta.sequence().stream()
            .map(ResourceRecord::owner)
            .distinct()
            .map(
                name ->
                    at(name)
                        .after(
                            recordsAt(before, name),
                            at(name).lease(recordsAt(after, name)),
                            ignored))
            .toList());
  }

  static List<ResourceRecord> recordsAt(Zone zone, Name name) {
    Node node = zone.find(name);
    return node == null ? List.of() : node.records();
  }

  UpdatedName at(Name name) {
    byte[] entry = names.get(name.wire(), 0, name.length(), name.hashCode());
    return entry == null
        ? new UpdatedName(name, List.of())
        : LayerCodec.decode(ByteBuffer.wrap(entry));
  }

  Stream<UpdatedName> all() {
    return names.values().stream().map(entry -> LayerCodec.decode(ByteBuffer.wrap(entry)));
  }

  /** An entry without RRsets removes its name. */
  Revision with(List<UpdatedName> entries) {
    Layer next = this;
    List<byte[]> log = new ArrayList<>();
    for (UpdatedName entry : entries) {
      byte[] encoded = LayerCodec.encode(entry);
      byte[] known =
          names.get(entry.name().wire(), 0, entry.name().length(), entry.name().hashCode());
      if (known == null ? !entry.sets().isEmpty() : !Arrays.equals(known, encoded)) {
        next = next.with(entry, encoded);
        log.add(encoded);
      }
    }
    if (next.logged > 2L * next.size + SPARE_ENTRIES) {
      return new Revision(
          new Layer(next.names, next.size, next.size, next.nextExpiry), next.whole());
    }
    return new Revision(next, log.isEmpty() ? null : new UpdateLog(false, parts(log)));
  }

  /** The same entries, with the time of the next expiry made exact. It reads them all. */
  Layer withExactExpiry() {
    Optional<Instant> first =
        all().flatMap(entry -> entry.firstExpiry().stream()).min(Comparator.naturalOrder());
    return new Layer(names, size, logged, first.orElse(null));
  }

  private Layer with(UpdatedName entry, byte[] encoded) {
    Name name = entry.name();
    boolean had = names.get(name.wire(), 0, name.length(), name.hashCode()) != null;
    boolean has = !entry.sets().isEmpty();
    Instant first =
        entry
            .firstExpiry()
            .filter(time -> nextExpiry == null || time.isBefore(nextExpiry))
            .orElse(nextExpiry);
    return new Layer(
        names.with(name, has ? encoded : null),
        size + (has ? 1 : 0) - (had ? 1 : 0),
        logged + 1,
        first);
  }

  private static List<byte[]> parts(List<byte[]> entries) {
    List<byte[]> parts = new ArrayList<>();
    ByteArrayOutputStream part = new ByteArrayOutputStream();
    for (Iterator<byte[]> each = entries.iterator(); each.hasNext(); ) {
      part.writeBytes(each.next());
      if (part.size() >= PART_OCTETS || !each.hasNext()) {
        parts.add(part.toByteArray());
        part.reset();
      }
    }
    return parts;
  }
}
