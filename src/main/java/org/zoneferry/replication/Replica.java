package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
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

  private final Alarm alarm;
  private final StatusRow row;

  // Other threads read these two.
  private volatile ZoneConfig config;
  private volatile @Nullable Current current;

  private SavedState saved;
  private Freshness freshness;
  private @Nullable Version lastVersion;
  private @Nullable CatalogZone members;
  private @Nullable Hold hold;
  private Outcome.@Nullable Failed failure;

  private Catalog.@Nullable Entry entry;

  private Duration pendingStep = Duration.ZERO;

  /**
   * The latest time seen, so that a clock set back cannot revive the zone before that is noticed.
   */
  private Instant latestTime;

  private boolean restored;
  private boolean closed;

  Replica(ReplicaHost host, ZoneConfig config, @Nullable Ownership owner) {
    this.host = host;
    this.config = config;
    saved = SavedState.BLANK.withOwner(owner);
    latestTime = host.env().now();
    freshness = new Freshness(null, null, latestTime, 0);
    alarm = new Alarm(host.env().timers(), config.name());
    configurePeers();
    row = new StatusRow(this);
  }

  /**
   * Brings the zone into service once an earlier replica of it has stopped. The future completes
   * when all that this server has of it locally is served.
   */
  CompletableFuture<?> start(CompletableFuture<?> predecessor) {
    tasks.add(() -> predecessor.thenApply(stopped -> true));
    CompletableFuture<?> local = tasks.add(this::restored).exceptionally(retriedByTheCheck -> null);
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
    return tasks.add(() -> completedFuture(true));
  }

  /** Ends a task whose zone was removed meanwhile, so that its late result changes nothing. */
  void checkOpen() {
    if (closed) {
      throw new CancellationException();
    }
  }

  void onAlarm() {
    alarm.rang();
    if (isFollowing() && !checks.isBusy() && !env().now().isBefore(freshness.nextCheck())) {
      checks.request(new Trigger.Routine(false));
    }
    changed();
  }

  /** After a step forwards, time may really have passed, as in a suspended machine. */
  void onClockStep(Duration step) {
    latestTime = env().now();
    if (step.isNegative()) {
      checks.interrupt();
      shiftTimes(step);
      // The task under way may yet bring times that it reckoned on the old clock.
      pendingStep = pendingStep.plus(step);
      tasks.add(() -> completedFuture(true)).thenRun(() -> pendingStep = pendingStep.minus(step));
    }
    checks.request(new Trigger.Routine(false));
    onAlarm();
  }

  private void shiftTimes(Duration step) {
    freshness = freshness.shiftedBy(step, env().now());
    if (current != null && !closed) {
      save();
    }
  }

  /** The source has the served version, or the held one. */
  void confirm(@Nullable Instant peerExpiry) {
    Zone zone = zone();
    Instant now = env().now();
    setFreshness(
        zone == null
            ? rules().failed(new Freshness(now, null, now, freshness.failures()), null, false, now)
            : rules().confirmed(freshness, zone.soa(), peerExpiry, now));
    changed();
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
    freshness = newFreshness;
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
    if (!pendingStep.isZero()) {
      shiftTimes(pendingStep);
    }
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
    // While a check runs, only expiry needs an alarm.
    Instant expiry = entry instanceof Catalog.Served served ? served.expires() : null;
    alarm.ringBy(isFollowing() && !checks.isBusy() ? freshness.nextCheck() : null);
    alarm.ringBy(expiry);
    row.update();
  }

  /** Saves the timer state. It need not be waited for: an older state only expires sooner. */
  CompletableFuture<Void> save() {
    saved = saved.withTimes(freshness.lastGood(), freshness.expires());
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
    Zone zone = zone();
    freshness =
        rules().failed(freshness, zone == null ? null : zone.soa(), failed.local(), env().now());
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
          isExpired()
              ? Catalog.Unavailable.EXPIRED
              : new Catalog.Served(zone, expires(), Inspection.isCatalogZone(config));
    }

    if (!wanted.equals(entry)) {
      entry = wanted;
      env().catalog().put(name(), wanted);
    }
  }

  /** A paused zone does not expire: the operator asked for it to be served as it is. */
  @Nullable Instant expires() {
    return saved.paused() ? null : freshness.expires();
  }

  /** Whether the catalog shows the zone as expired. */
  boolean hasLapsed() {
    return entry == Catalog.Unavailable.EXPIRED;
  }

  boolean isExpired() {
    Instant now = env().now();
    latestTime = now.isAfter(latestTime) ? now : latestTime;
    return !saved.paused() && freshness.isExpiredAt(latestTime);
  }

  boolean isFollowing() {
    return !closed && !saved.paused();
  }

  boolean isSecondary() {
    return config.source() instanceof ZoneSource.Primaries;
  }

  RefreshRules rules() {
    return new RefreshRules(config.settings().timers(), isSecondary(), env().random());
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

  Freshness freshness() {
    return freshness;
  }

  void setFreshness(Freshness newFreshness) {
    freshness = newFreshness;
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
