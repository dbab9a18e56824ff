package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.store.Hold;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.Version;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.Zone;

/** This server's copy of one zone, and its state. All work on it runs as its {@link #tasks}. */
final class Replica {
  private static final Logger LOG = LoggerFactory.getLogger(Replica.class);

  /** The served version, and its number in the store. */
  record Current(Zone zone, long number) {}

  private final ReplicaHost host;
  private final TaskQueue tasks = new TaskQueue();
  private final Checks checks = new Checks(this);
  private final PrimaryNotes primaries = new PrimaryNotes();
  private final Secondaries secondaries = new Secondaries(this);
  private final Compactor compactor = new Compactor(this);
  private final SignatureWatch signatures = new SignatureWatch(this);
  private final Inbox inbox = new Inbox(this);

  private final Schedule schedule;
  private final StatusRow row;

  // Other threads read these two.
  private volatile ZoneConfig config;
  private volatile @Nullable Current current;

  private SavedState saved;

  private @Nullable Version lastVersion;
  private @Nullable CatalogZone members;
  private @Nullable Hold hold;
  private Outcome.@Nullable Failed failure;

  private Catalog.@Nullable Entry entry;

  private boolean restored;
  private boolean closed;

  Replica(ReplicaHost host, ZoneConfig config, @Nullable Ownership owner) {
    this.host = host;
    this.config = config;
    saved = SavedState.BLANK.withOwner(owner);
    schedule = new Schedule(this);
    configurePeers();
    row = new StatusRow(this);
  }

  /**
   * Brings the zone into service once an earlier replica of it has stopped. The future completes
   * when all that this server has of it locally is served.
   */
  CompletableFuture<?> start(CompletableFuture<?> predecessor) {
    CompletableFuture<?> local = predecessor;
    if (!restored) {
      tasks.add(() -> predecessor.thenApply(stopped -> true));
      local = tasks.add(this::restored).exceptionally(retriedByTheCheck -> null);
    }
    CompletableFuture<Outcome> checked = checks.request(new Trigger.Routine(true));
    return isSecondary() ? local : checked;
  }

  /** Reads the stored copy, unless that is done. */
  CompletableFuture<Void> restored() {
    return restored ? completedFuture(null) : Restoration.run(this);
  }

  void reconfigure(ZoneConfig newConfig, @Nullable Ownership owner) {
    boolean newOwner = !Objects.equals(owner, saved.owner());
    if (newConfig.equals(config) && !newOwner) {
      return;
    }
    config = newConfig;
    configurePeers();
    checks.interrupt();
    tasks.add(
        () -> {
          saved = saved.withOwner(owner);
          return newOwner && restored && !closed
              ? env().onLoop(env().store().saveState(name(), saved))
              : completedFuture(null);
        });
    checks.request(new Trigger.Signal());
    changed();
  }

  /** Ends this replica for good. The future completes when its last task has ended. */
  CompletableFuture<?> stopWork() {
    closed = true;
    checks.interrupt();
    secondaries.configure(List.of());
    return tasks.idle();
  }

  /** Ends a task whose zone was removed meanwhile, so that its late result changes nothing. */
  void checkOpen() {
    if (closed) {
      throw new CancellationException();
    }
  }

  /** Takes note of how a check ended. */
  void conclude(Outcome outcome) {
    if (outcome instanceof Outcome.Failed failed) {
      fail(failed);
      return;
    }
    if (!(outcome instanceof Outcome.Done)) {
      if (outcome instanceof Outcome.Unchanged && hold != null) {
        hold = null; // the source went back to the served version
        env().store().dropHold(name());
      }
      save();
    }
    failure = null;
  }

  /** Serves a version that is durable, and only then tells the secondaries. */
  void install(Publication publication, SavedState newSaved, Freshness newFreshness) {
    checkOpen();
    saved = newSaved;
    schedule.set(newFreshness);
    hold = null;
    failure = null;
    serve(publication, true);
    compactor.published(publication);
  }

  /** Takes over what the store had. */
  void restore(SavedState stored, @Nullable Hold storedHold, @Nullable Version newest) {
    saved = stored.withOwner(saved.owner());
    hold = storedHold;
    lastVersion = newest;
    restored = true;
  }

  void serve(Publication publication, boolean isNew) {
    current = new Current(publication.zone(), publication.version().number());
    lastVersion = publication.version();
    members = publication.members();
    row.setLoadWarnings(publication.warnings());
    schedule.applyPendingStep();
    showInCatalog();
    secondaries.announce(publication.version(), isNew);
    if (!isNew) {
      row.showQuietly();
    }
    signatures.rescan();
    changed();
    if (config.catalog() != null) {
      host.membersChanged();
    }
  }

  /** Swaps in another form of the served version. */
  void replaceZone(Zone sameVersion) {
    current = new Current(sameVersion, lastNumber());
    changed();
  }

  /** Brings the catalog, the timer and the status up to date with the fields. */
  void changed() {
    if (closed) {
      return;
    }
    showInCatalog();
    schedule.setAlarm(entry instanceof Catalog.Served served ? served.expires() : null);
    row.update();
  }

  /** Saves the timer state. It need not be waited for: an older state only expires sooner. */
  CompletableFuture<Void> save() {
    saved = saved.withTimes(schedule.freshness().lastGood(), schedule.freshness().expires());
    return env()
        .onLoop(env().store().saveState(name(), saved))
        .exceptionally(
            fault -> {
              if (!closed && failure == null) {
                fail(checks.explain(Futures.cause(fault)));
                changed();
              }
              return null;
            });
  }

  void fail(Outcome.Failed failed) {
    if (!failed.equals(failure)) {
      LOG.warn("{} {}", name(), failed.message());
    }
    host.counts().failures(failed.local()).increment();
    failure = failed;
    schedule.retryLater(failed.local());
  }

  private void configurePeers() {
    primaries.configure(
        config.source() instanceof ZoneSource.Primaries source ? source.peers() : List.of());
    secondaries.configure(config.settings().secondaries());
  }

  private void showInCatalog() {
    if (!restored) {
      return; // until then, a predecessor's version may go on answering
    }
    Zone zone = zone();
    Catalog.Entry wanted = Catalog.Unavailable.EMPTY;
    if (zone != null) {
      wanted =
          schedule.isExpired()
              ? Catalog.Unavailable.EXPIRED
              : new Catalog.Served(zone, schedule.expires(), Inspection.isCatalogZone(config));
    }

    if (!wanted.equals(entry)) {
      entry = wanted;
      env().catalog().put(name(), wanted);
    }
  }

  /** Whether the catalog shows the zone as expired. */
  boolean hasLapsed() {
    return entry == Catalog.Unavailable.EXPIRED;
  }

  boolean isClosed() {
    return closed;
  }

  boolean isFollowing() {
    return !closed && !saved.paused();
  }

  boolean isSecondary() {
    return config.source() instanceof ZoneSource.Primaries;
  }

  Name name() {
    return config.name();
  }

  ZoneConfig config() {
    return config;
  }

  ZoneStatus status() {
    return row.shown();
  }

  @Nullable Current current() {
    return current;
  }

  @Nullable Zone zone() {
    Current served = current;
    return served == null ? null : served.zone;
  }

  @Nullable Version lastVersion() {
    return lastVersion;
  }

  long lastNumber() {
    return lastVersion == null ? 0 : lastVersion.number();
  }

  @Nullable Serial lastSerial() {
    return lastVersion == null ? null : lastVersion.serial();
  }

  @Nullable CatalogZone members() {
    return members;
  }

  @Nullable Hold hold() {
    return hold;
  }

  void setHold(@Nullable Hold newHold) {
    hold = newHold;
  }

  SavedState saved() {
    return saved;
  }

  void setSaved(SavedState newSaved) {
    saved = newSaved;
  }

  Schedule schedule() {
    return schedule;
  }

  Outcome.@Nullable Failed failure() {
    return failure;
  }

  StatusRow row() {
    return row;
  }

  SignatureWatch signatures() {
    return signatures;
  }

  ReplicaHost host() {
    return host;
  }

  Environment env() {
    return host.env();
  }

  ReplicationCounts counts() {
    return host.counts();
  }

  TaskQueue tasks() {
    return tasks;
  }

  Checks checks() {
    return checks;
  }

  PrimaryNotes primaries() {
    return primaries;
  }

  Secondaries secondaries() {
    return secondaries;
  }

  Compactor compactor() {
    return compactor;
  }

  Inbox inbox() {
    return inbox;
  }
}
