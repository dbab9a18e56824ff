package org.zoneferry.dynamic;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.Limits;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.Workers;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.update.ScratchZone;
import org.zoneferry.update.ServerTypes;
import org.zoneferry.update.Update;
import org.zoneferry.update.UpdateRefused;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneTooLargeException;

/**
 * Publishes updates, for any thread. Those that wait for one zone while it commits share its next
 * version. A future completes once the change is durable and served, or fails with {@link
 * UpdateRefused}.
 */
public final class Updater {
  private static final Logger LOG = LoggerFactory.getLogger(Updater.class);

  /** Bounds how long a version's entry in the history gets, and how long one batch takes. */
  private static final int MAX_BATCH = 128;

  private final Replicator replicator;
  private final ZoneCommands commands;
  private final Workers workers;
  private final Supplier<Limits> limits;

  /** The zones with a batch under way, each with the requests that wait behind it. */
  private final Map<Name, Deque<Waiting>> lanes = new HashMap<>();

  private static final class Waiting {
    final Update update;
    final CompletableFuture<Outcome> result = new CompletableFuture<>();
    boolean alone;
    @Nullable UpdateRefused refusal;

    Waiting(Update update) {
      this.update = update;
      alone = update.concernsTheSerial();
    }
  }

  public Updater(Replicator replicator, Workers workers, Supplier<Limits> limits) {
    this.replicator = replicator;
    this.workers = workers;
    this.limits = limits;
    commands = new ZoneCommands(replicator);
  }

  public CompletableFuture<Outcome> submit(Name zone, Update update) {
    if (update.records() > limits.get().updateRecords()) {
      return failedFuture(
          new UpdateRefused(
              Rcode.REFUSED,
              "it has " + update.records() + " records, more than limits.update-records"));
    }
    Waiting waiting = new Waiting(update);
    boolean idle;
    synchronized (lanes) {
      idle = !lanes.containsKey(zone);
      lanes.computeIfAbsent(zone, first -> new ArrayDeque<>()).add(waiting);
    }
    if (idle) {
      publishNext(zone);
    }
    return waiting.result;
  }

  /** What an update would change in a version; null if nothing. */
  public static @Nullable Delta preview(ZoneStatus status, Update update) throws UpdateRefused {
    ScratchZone scratch = open(status.zone());
    scratch.apply(update, status.now().wall());
    return scratch.result().delta();
  }

  /** Deletes the zone's records whose time is up. */
  public void expire(Name zone) {
    commands
        .edit(zone, state -> workers.compute(state.copy().updates().size(), () -> expired(state)))
        .thenAccept(
            outcome -> {
              if (outcome instanceof Outcome.Failed) {
                LOG.warn("{} keeps its expired records for now: {}", zone, outcome.message());
              }
            });
  }

  /** Whether the server raises the zone's serial, as updates need. */
  public static boolean isUpdatable(ZoneConfig zone) {
    return zone.source() instanceof ZoneSource.File file && file.autoSerial();
  }

  private Optional<Candidate> expired(ZoneState state) {
    Zone zone = state.copy().zone();
    if (zone == null || state.isPaused()) {
      return Optional.empty();
    }
    ScratchZone scratch =
        new ScratchZone(zone, state.copy().updates(), ServerTypes.of(state.config()));
    scratch.expire(replicator.now().settled());
    return Optional.of(candidate(scratch.result(), "expiry of records", false));
  }

  private void publishNext(Name zone) {
    List<Waiting> batch = new ArrayList<>();
    commands
        .edit(
            zone,
            state -> {
              take(zone, batch);
              long records = batch.stream().mapToLong(waiting -> waiting.update.records()).sum();
              return workers.compute(records, () -> judge(state, batch));
            })
        .whenComplete(
            (outcome, failure) -> {
              if (batch.isEmpty()) { // the zone is gone
                take(zone, batch);
              }
              if (finish(zone, batch, outcome, failure == null ? null : Futures.cause(failure))) {
                publishNext(zone);
              }
            });
  }

  private void take(Name zone, List<Waiting> batch) {
    synchronized (lanes) {
      Deque<Waiting> lane = requireNonNull(lanes.get(zone));
      do {
        batch.add(lane.remove());
      } while (batch.size() < MAX_BATCH
          && !lane.isEmpty()
          && !batch.get(0).alone
          && !lane.element().alone);
    }
  }

  private Optional<Candidate> judge(ZoneState state, List<Waiting> batch) throws UpdateRefused {
    ScratchZone scratch = open(state);
    Instant now = replicator.now().wall();
    Set<String> authors = new LinkedHashSet<>();
    for (Waiting waiting : batch) {
      try {
        waiting.refusal = null;
        if (scratch.apply(waiting.update, now)) {
          authors.add(waiting.update.author());
        }
      } catch (UpdateRefused refusal) {
        waiting.refusal = refusal;
      }
    }
    ScratchZone.Result result = scratch.result();
    Zone before = requireNonNull(state.copy().zone());
    if (result.zone().size() > before.size()) {
      new SizeLimit(limits.get().zoneRecords(), limits.get().zoneSize())
          .check(result.zone().recordCount(), result.zone().size());
    }
    boolean nothing = result.delta() == null && result.revision().log() == null;
    return nothing
        ? Optional.empty()
        : Optional.of(candidate(result, "update by " + String.join("; ", authors), true));
  }

  /** Returns whether more requests wait. */
  private boolean finish(
      Name zone, List<Waiting> batch, @Nullable Outcome outcome, @Nullable Throwable failure) {
    UpdateRefused refusal =
        failure != null
            ? explain(failure)
            : outcome instanceof Outcome.Failed
                ? new UpdateRefused(Rcode.REFUSED, outcome.message())
                : null;
    // A guard or a limit has stopped them together, so each is tried for itself.
    boolean again =
        batch.size() > 1
            && (outcome instanceof Outcome.Failed || failure instanceof ZoneTooLargeException);
    boolean more;
    synchronized (lanes) {
      Deque<Waiting> lane = requireNonNull(lanes.get(zone));
      for (int i = batch.size() - 1; again && i >= 0; i--) {
        batch.get(i).alone = true;
        lane.addFirst(batch.get(i));
      }
      more = !lane.isEmpty();
      if (!more) {
        lanes.remove(zone);
      }
    }
    for (Waiting waiting : again ? List.<Waiting>of() : batch) {
      Futures.settle(waiting.result, outcome, refusal != null ? refusal : waiting.refusal);
    }
    return more;
  }

  private static ScratchZone open(ZoneState state) throws UpdateRefused {
    Zone zone = state.copy().zone();
    if (!isUpdatable(state.config())) {
      throw new UpdateRefused(
          Rcode.REFUSED,
          state.config().source() instanceof ZoneSource.File
              ? "the zone's serial comes from its file: set serial: auto, or allow-update"
              : "this server does not keep the zone in a file: update it where it comes from");
    }
    if (zone == null) {
      throw new UpdateRefused(Rcode.SERVFAIL, "the zone is not loaded: see its status");
    }
    if (state.isPaused()) {
      throw new UpdateRefused(Rcode.REFUSED, "the zone is paused: resume it first");
    }
    if (zone.isSigned() && !state.copy().hasKeys()) {
      throw new UpdateRefused(
          Rcode.REFUSED,
          "the zone is signed elsewhere, and a change here would break its signatures");
    }
    return new ScratchZone(zone, state.copy().updates(), ServerTypes.of(state.config()));
  }

  private static Candidate candidate(ScratchZone.Result result, String source, boolean guarded) {
    Delta delta = result.delta();
    ResourceRecord soa = result.zone().soaRecord();
    Change change = Change.of(delta != null ? delta : new Delta(soa, List.of(), soa, List.of()));
    return new Candidate(
        result.zone(),
        change,
        source,
        new Candidate.Updated(result.revision(), guarded),
        List.of());
  }

  private static UpdateRefused explain(Throwable cause) {
    if (cause instanceof UpdateRefused refusal) {
      return refusal;
    }
    if (cause instanceof NotFoundException || cause instanceof CancellationException) {
      return new UpdateRefused(Rcode.NOTAUTH, "the zone was removed meanwhile");
    }
    boolean overLimit = cause instanceof ZoneTooLargeException tooLarge && !tooLarge.isOfHeap();
    return overLimit
        ? new UpdateRefused(Rcode.REFUSED, requireNonNull(cause.getMessage()))
        : new UpdateRefused(Rcode.SERVFAIL, "local fault: " + cause.getMessage());
  }
}
