package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.SavedState;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogZone;

/**
 * The set of replicas: those that the configuration names, and those that catalog zones add. Its
 * public methods are for any thread.
 */
public final class Replicator {
  private static final Logger LOG = LoggerFactory.getLogger(Replicator.class);

  /** How long the state of a zone outlives its configuration, in case that was a mistake. */
  private static final Duration KEEP_UNCONFIGURED = Duration.ofDays(30);

  private static final CompletableFuture<?> DONE = completedFuture(true);

  private final Environment env;
  private final ReplicationCounts counts = new ReplicationCounts();
  private final Host host;
  private final TaskQueue changes = new TaskQueue();
  private final Map<Name, Replica> replicas = new LinkedHashMap<>();
  private final StatusTable table = new StatusTable();
  private final Map<Name, CompletableFuture<?>> closing = new HashMap<>();
  private Map<Name, ZoneConfig> configured = Map.of();
  private Map<Name, CatalogZone> producedLists = Map.of();
  private Map<Name, Ownership> owners = Map.of();
  private boolean planDue;

  /** Set during start-up, to spare each new zone a trip to the store. */
  private @Nullable Set<Name> storedAtStart;

  /** How far the clock has been set before there were zones to tell; null once there are. */
  private @Nullable Duration earlySteps = Duration.ZERO;

  public Replicator(Environment env) {
    this.env = env;
    host = new Host();
    env.timers()
        .onAlarm(
            zone ->
                env.loop()
                    .execute(
                        () -> {
                          Replica replica = replicas.get(zone);
                          if (replica != null) {
                            replica.schedule().onAlarm();
                          }
                        }));
    env.store()
        .onReset(() -> env.loop().execute(() -> replicas.values().forEach(Restoration::saveAgain)));
  }

  /** The future completes when all stored zones and all master files are served, or have failed. */
  public CompletableFuture<Void> start(List<ZoneConfig> zones) {
    return change(
            () ->
                readStore()
                    .thenCompose(
                        read -> {
                          CompletableFuture<Void> applied = apply(zones);
                          storedAtStart = null;
                          passOnEarlySteps();
                          return applied;
                        }))
        .thenRun(this::forgetUnconfigured);
  }

  /** Moves to a new set of zones, then looks at every primary zone's source and reports on each. */
  public CompletableFuture<Map<Name, Outcome>> reload(List<ZoneConfig> zones) {
    return change(
        () -> {
          Map<Name, Long> before = new HashMap<>();
          replicas.forEach((name, replica) -> before.put(name, replica.lastNumber()));
          CompletableFuture<Void> applied = apply(zones);
          Map<Name, Outcome> outcomes = new LinkedHashMap<>();
          List<CompletableFuture<?>> checks = new ArrayList<>(List.of(applied));
          for (Replica replica : replicas.values()) {
            if (!replica.isSecondary()) {
              checks.add(
                  replica
                      .checks()
                      .request(new Trigger.Signal())
                      .thenAccept(
                          outcome -> {
                            boolean publishedOnTheWay =
                                outcome instanceof Outcome.Unchanged
                                    && replica.lastNumber()
                                        != before.getOrDefault(replica.name(), 0L);
                            outcomes.put(
                                replica.name(),
                                publishedOnTheWay
                                    ? new Outcome.Done(
                                        "serial " + replica.lastSerial() + " is served")
                                    : outcome);
                          }));
            }
          }
          return Futures.all(checks).thenApply(all -> outcomes);
        });
  }

  /** Call it on the loop when the wall clock was set. */
  public void onClockStep(Duration step) {
    LOG.warn("the clock moved by {} s; all zones are checked again", step.toSeconds());
    earlySteps = earlySteps == null ? null : earlySteps.plus(step);
    passOn(step);
  }

  /** Stops all work on all zones. */
  public CompletableFuture<Void> stop() {
    return CompletableFuture.runAsync(
        () -> replicas.values().forEach(Replica::stopWork), env.loop());
  }

  public StatusTable table() {
    return table;
  }

  public ReplicationCounts counts() {
    return counts;
  }

  Environment env() {
    return env;
  }

  /** The times that the zones are about to read were stored before these steps. */
  private void passOnEarlySteps() {
    Duration steps = earlySteps;
    earlySteps = null;
    if (steps != null && !steps.isZero()) {
      passOn(steps);
    }
  }

  private void passOn(Duration step) {
    List.copyOf(replicas.values()).forEach(replica -> replica.schedule().onClockStep(step));
  }

  /** Each zone meets a storage fault again for itself, reports it and retries. */
  private CompletableFuture<Void> readStore() {
    return env.onLoop(env.store().catalogMembers())
        .thenAcceptBoth(
            env.onLoop(env.store().zones()),
            (members, names) -> {
              owners = members;
              storedAtStart = names;
            })
        .exceptionally(fault -> null);
  }

  private <T> CompletableFuture<T> change(Supplier<CompletableFuture<T>> task) {
    return CompletableFuture.supplyAsync(() -> changes.add(task), env.loop())
        .thenCompose(result -> result);
  }

  private CompletableFuture<Void> apply(List<ZoneConfig> zones) {
    Map<Name, ZoneConfig> previous = configured;
    configured = new LinkedHashMap<>();
    zones.forEach(zone -> configured.put(zone.name(), zone));
    producedLists = CatalogBuild.listsOf(zones);
    for (Name name : previous.keySet()) {
      if (!configured.containsKey(name)) {
        remove(name, false);
      }
    }
    List<CompletableFuture<?>> started = new ArrayList<>();
    List<CompletableFuture<?>> catalogs = new ArrayList<>();
    for (ZoneConfig zone : zones) {
      (zone.catalog() != null ? catalogs : started).add(place(zone, null));
    }
    started.add(Futures.all(catalogs).thenCompose(restored -> applyMembers()));
    return Futures.all(started);
  }

  private CompletableFuture<Void> applyMembers() {
    planDue = false;
    Map<Name, MemberPlan.Source> catalogs = new LinkedHashMap<>();
    for (ZoneConfig zone : configured.values()) {
      if (zone.catalog() != null) {
        Replica replica = requireNonNull(replicas.get(zone.name()));
        catalogs.put(
            zone.name(),
            new MemberPlan.Source(
                zone.catalog(), replica.schedule().isExpired() ? null : replica.members()));
      }
    }
    MemberPlan plan = new MemberPlan(catalogs, configured.keySet(), owners);
    owners.forEach(
        (name, owner) -> {
          MemberPlan.Member member = plan.members().get(name);
          if (member == null ? !configured.containsKey(name) : member.startsAfresh()) {
            remove(name, catalogs.containsKey(owner.catalog()));
          }
        });
    owners = new LinkedHashMap<>();
    List<CompletableFuture<?>> started = new ArrayList<>();
    plan.members()
        .forEach(
            (name, member) -> {
              owners.put(name, member.owner());
              started.add(place(member.config(), member.owner()));
            });
    for (Name catalog : catalogs.keySet()) {
      Replica replica = requireNonNull(replicas.get(catalog));
      replica.row().setMemberWarnings(plan.warningsOf(catalog));
      replica.changed();
    }
    return Futures.all(started);
  }

  /** Adds a zone, or updates it. One that changes in kind is restarted from the store. */
  private CompletableFuture<?> place(ZoneConfig zone, @Nullable Ownership owner) {
    Replica existing = replicas.get(zone.name());
    if (existing != null && isSameKind(existing, zone, owner)) {
      existing.reconfigure(zone, owner);
      return DONE;
    }
    CompletableFuture<?> predecessor =
        existing != null ? existing.stopWork() : closing.getOrDefault(zone.name(), DONE);
    Replica replica = new Replica(host, zone, owner);
    replicas.put(zone.name(), replica);
    table.put(replica);
    if (existing == null) {
      env.catalog().put(zone.name(), Catalog.Unavailable.EMPTY);
    }
    if (storedAtStart != null && !storedAtStart.contains(zone.name())) {
      replica.restore(SavedState.BLANK, null, null);
    }
    return replica.start(predecessor);
  }

  private static boolean isSameKind(Replica replica, ZoneConfig zone, @Nullable Ownership owner) {
    Ownership old = replica.saved().owner();
    return replica.config().source().getClass() == zone.source().getClass()
        && Inspection.isCatalogZone(replica.config()) == Inspection.isCatalogZone(zone)
        && (old == null || owner == null || old.label().equals(owner.label()));
  }

  private void remove(Name name, boolean deleteState) {
    Replica replica = replicas.remove(name);
    CompletableFuture<?> stopped = closing.getOrDefault(name, DONE);
    if (replica != null) {
      LOG.info("{} is no longer served", name);
      table.remove(name);
      env.catalog().remove(name);
      env.timers().set(name, null);
      stopped = replica.stopWork();
    }
    CompletableFuture<?> closed =
        deleteState
            ? stopped
                .thenCompose(idle -> env.onLoop(env.store().remove(name)))
                .exceptionally(keptForNow -> null)
            : stopped;
    closing.put(name, closed);
    closed.thenRun(() -> closing.remove(name, closed));
  }

  private void forgetUnconfigured() {
    env.onLoop(env.store().uncheckedSince(env.now().minus(KEEP_UNCONFIGURED)))
        .thenAccept(
            old ->
                old.stream()
                    .filter(name -> !replicas.containsKey(name))
                    .forEach(name -> remove(name, true)));
  }

  private final class Host implements ReplicaHost {
    private final Turnstile turnstile =
        new Turnstile(env.loop(), () -> env.limits().get().transfersPerPrimary());
    private final Pacer notifyPacer = new Pacer(env.loop(), () -> env.limits().get().notifyRate());
    private final Pacer probePacer = new Pacer(env.loop(), () -> env.limits().get().probeRate());

    @Override
    public Environment env() {
      return env;
    }

    @Override
    public ReplicationCounts counts() {
      return counts;
    }

    @Override
    public Turnstile turnstile() {
      return turnstile;
    }

    @Override
    public Pacer notifyPacer() {
      return notifyPacer;
    }

    @Override
    public Pacer probePacer() {
      return probePacer;
    }

    @Override
    public CatalogZone listOf(Name catalogZone) {
      return requireNonNull(producedLists.get(catalogZone));
    }

    @Override
    public void membersChanged() {
      if (!planDue) {
        planDue = true;
        change(() -> planDue ? applyMembers() : completedFuture(null));
      }
    }
  }
}
