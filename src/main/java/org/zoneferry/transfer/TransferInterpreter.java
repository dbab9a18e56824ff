package org.zoneferry.transfer;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Heap;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.ZoneBuilder;
import org.zoneferry.zone.ZoneProblem;

/** Reads the records of an AXFR or IXFR one by one. Message borders mean nothing to it. */
final class TransferInterpreter {
  private static final int MAX_WARNINGS = 100;

  /** About what a record of a delta takes on the heap, besides its octets. */
  private static final int RECORD_OVERHEAD = 96;

  private sealed interface State {}

  private record Opening() implements State {}

  /** After the first SOA, the second record tells a whole zone from deltas. */
  private record Opened(ResourceRecord soa) implements State {}

  private record Filling(ResourceRecord soa, ZoneBuilder builder) implements State {}

  private record Removing(Serial goal, ResourceRecord oldSoa, List<ResourceRecord> removed)
      implements State {}

  private record Adding(Serial goal, Delta delta) implements State {}

  private record Closed(Received outcome) implements State {}

  private final Name zone;
  private final @Nullable Serial ours;
  private final boolean incremental;
  private final SizeLimit limit;
  private final List<Delta> deltas = new ArrayList<>();
  private final List<ZoneProblem> warnings = new ArrayList<>();
  private State state = new Opening();
  private @Nullable Soa opening;
  private int records;
  private long deltaOctets;

  TransferInterpreter(Name zone, @Nullable Serial ours, boolean incremental, SizeLimit limit) {
    this.zone = zone;
    this.ours = ours;
    this.incremental = incremental;
    this.limit = limit;
  }

  /** Null until the transfer is complete. */
  @Nullable Received outcome() {
    return state instanceof Closed closed ? closed.outcome : null;
  }

  /** The SOA that the transfer began with. */
  Soa opening() {
    return requireNonNull(opening);
  }

  /** The records read, without the closing SOA. */
  int records() {
    return records;
  }

  void accept(RecordBuffer record) throws PeerException {
    boolean soa =
        record.type() == Type.SOA && zone.matches(record.owner(), 0, record.ownerLength());
    if (!soa && state instanceof Filling filling) {
      filling.builder.add(record);
    } else {
      state = soa ? afterSoa(record.toRecord()) : afterData(record);
    }
    if (!(state instanceof Closed)) {
      records++;
    }
  }

  private State afterSoa(ResourceRecord soa) throws PeerException {
    Serial serial = Soa.of(soa).serial();
    if (state instanceof Opening) {
      opening = Soa.of(soa);
      return ours == null || serial.isNewerThan(ours)
          ? new Opened(soa)
          : new Closed(new Received.NothingNewer(serial));
    }
    if (state instanceof Opened opened) {
      if (incremental && serial.equals(ours)) {
        return new Removing(Soa.of(opened.soa).serial(), soa, new ArrayList<>());
      }
      if (incremental && !serial.equals(Soa.of(opened.soa).serial())) {
        throw new PeerException("sent changes that start at serial " + serial + ", not " + ours);
      }
      return close(startFilling(opened), soa);
    }
    if (state instanceof Filling filling) {
      return close(filling, soa);
    }
    countDeltaRecord(soa);
    if (state instanceof Removing removing) {
      return new Adding(
          removing.goal, new Delta(removing.oldSoa, removing.removed, soa, new ArrayList<>()));
    }
    if (state instanceof Adding adding) {
      if (!serial.equals(adding.delta.to())) {
        throw new PeerException(
            "sent changes that do not chain: serial " + serial + " follows " + adding.delta.to());
      }
      deltas.add(adding.delta);
      return serial.equals(adding.goal)
          ? new Closed(new Received.Deltas(serial, deltas, warnings))
          : new Removing(adding.goal, soa, new ArrayList<>());
    }
    throw pastTheEnd();
  }

  private State afterData(RecordBuffer record) throws PeerException {
    if (state instanceof Opening) {
      throw new PeerException(
          "did not start the transfer with the zone's SOA: check that it serves this zone");
    }
    if (state instanceof Opened opened) {
      Filling filling = startFilling(opened);
      filling.builder.add(record);
      return filling;
    }
    if (state instanceof Removing removing) {
      keep(record.toRecord(), removing.removed);
    } else if (state instanceof Adding adding) {
      keep(record.toRecord(), adding.delta.added());
    } else {
      throw pastTheEnd();
    }
    return state;
  }

  private Filling startFilling(Opened opened) {
    ZoneBuilder builder = new ZoneBuilder(zone, limit);
    builder.add(opened.soa);
    return new Filling(opened.soa, builder);
  }

  private static State close(Filling filling, ResourceRecord soa) throws PeerException {
    Serial opening = Soa.of(filling.soa).serial();
    if (!Arrays.equals(soa.canonicalRdata(), filling.soa.canonicalRdata())) {
      throw new PeerException(
          "closed the transfer of serial "
              + opening
              + " with a different SOA, of serial "
              + Soa.of(soa).serial()
              + ": check its copy of the zone");
    }
    return new Closed(new Received.WholeZone(opening, filling.builder));
  }

  private void keep(ResourceRecord record, List<ResourceRecord> list) {
    countDeltaRecord(record);
    if (record.owner().isWithin(zone)) {
      list.add(record);
    } else if (warnings.size() < MAX_WARNINGS) {
      warnings.add(ZoneProblem.outside(zone, record.owner(), record.type()));
    }
  }

  private void countDeltaRecord(ResourceRecord record) {
    long before = deltaOctets + (long) records * RECORD_OVERHEAD;
    deltaOctets += record.wireLength();
    limit.check(records, deltaOctets);
    if ((before + record.wireLength() + RECORD_OVERHEAD) >> 20 != before >> 20) {
      Heap.require(before); // applying the deltas takes as much again
    }
  }

  private static PeerException pastTheEnd() {
    return new PeerException("sent records after the closing SOA: check its copy of the zone");
  }
}
