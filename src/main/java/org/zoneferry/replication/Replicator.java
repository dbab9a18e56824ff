package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.Mailbox;
import org.zoneferry.loop.Moment;
import org.zoneferry.loop.TaskQueue;
import org.zoneferry.replication.members.MemberPlan;
import org.zoneferry.replication.members.PlannedZone;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.Remarks;
import org.zoneferry.replication.status.StatusTable;
import org.zoneferry.store.Ownership;
import org.zoneferry.store.Store;
import org.zoneferry.store.Version;
import org.zoneferry.transfer.ReplicationCounts;
import org.zoneferry.zone.CatalogZone;

/**
 * The set of zones: those that the configuration names, and those that catalog zones add. Its
 * public methods are for any thread.
 */
public final class Replicator {
  private static final Logger LOG = LoggerFactory.getLogger(Replicator.class);

  /** How long the state of a zone outlives its configuration, in case that was a mistake. */
  private static final Duration KEEP_UNCONFIGURED = Duration.ofDays(30);

  /** How long a zone that leaves the configuration waits for a new catalog zone to claim it. */
  private static final Duration HAND_OVER = Duration.ofSeconds(10);

  private static final CompletableFuture<?> DONE = completedFuture(true);

  private final Environment env;
  private final Parts parts;
  private final TaskQueue changes = new TaskQueue();
  private final Map<Name, Follower> followers = new LinkedHashMap<>();
  private final Map<Name, CompletableFuture<?>> closing = new HashMap<>();
  private Map<Name, PlannedZone> configured = Map.of();
  private Map<Name, Ownership> owners = Map.of();
  private boolean planDue;

  public Replicator(Environment env) {
    this.env = env;
    parts = Parts.of(env, () -> forEach(Follower::onClockStep), this::planAgain);
    env.timers()
        .onAlarm(zone -> env.loop().execute(() -> follower(zone).ifPresent(Follower::onAlarm)));
    env.store()
        .onReset(() -> env.loop().execute(() -> forEach(zone -> zone.replica().onStoreReset())));
  }

  /** The future completes when all stored zones and all master files are served, or have failed. */
  public CompletableFuture<Void> start(List<ZoneConfig> zones) {
    env.loop().execute(parts.clock()::watch);
    return change(() -> readStore().thenCompose(stored -> apply(zones, stored)))
        .thenRun(this::forgetUnconfigured);
  }

  /** Moves to a new set of zones, then looks at every primary zone's source and reports on each. */
  public CompletableFuture<Map<Name, Outcome>> reload(List<ZoneConfig> zones) {
    return change(
        () -> {
          Map<Name, Long> before = new HashMap<>();
          followers.forEach((name, follower) -> before.put(name, follower.state().copy().number()));
          List<CompletableFuture<?>> all = new ArrayList<>(List.of(apply(zones, name -> true)));
          Map<Name, Outcome> outcomes = new LinkedHashMap<>();
          for (ZoneConfig zone : zones) {
            if (!zone.isSecondary()) {
              long number = before.getOrDefault(zone.name(), 0L);
              all.add(
                  look(zone.name(), number).thenAccept(seen -> outcomes.put(zone.name(), seen)));
            }
          }
          return Futures.all(all).thenApply(done -> outcomes);
        });
  }

  /**
   * Moves to a new set of zones, and leaves those that stay alone. What is stored of the {@code
   * forgotten} ones is deleted, unless something else has them served.
   */
  public CompletableFuture<Void> configure(List<ZoneConfig> zones, Set<Name> forgotten) {
    return change(() -> apply(zones, name -> true).thenCompose(applied -> forget(forgotten)));
  }

  /** Stops all work on all zones. */
  public CompletableFuture<Void> stop() {
    return CompletableFuture.runAsync(() -> forEach(Follower::stop), env.loop());
  }

  public StatusTable table() {
    return parts.table();
  }

  public ReplicationCounts counts() {
    return parts.counts();
  }

  /** The clock that the expiry times in the catalog are on. */
  public InstantSource clock() {
    return parts.clock().shown();
  }

  public Moment now() {
    return parts.clock().now();
  }

  /** For reading kept versions. */
  public Store store() {
    return env.store();
  }

  Parts parts() {
    return parts;
  }

  /** Asks a zone's follower on the loop. The future fails if there is no such zone. */
  <T> CompletableFuture<T> ask(Name zone, Function<Follower, CompletableFuture<T>> action) {
    return env.loop()
        .submit(() -> action.apply(follower(zone).orElseThrow(() -> NotFoundException.zone(zone))));
  }

  /** A way for any thread to tell the zones' followers something. */
  <T> Mailbox<Name, T> mailbox(BiConsumer<Follower, T> deliver) {
    return new Mailbox<>(
        env.loop(), (zone, news) -> follower(zone).ifPresent(it -> deliver.accept(it, news)));
  }

  private Optional<Follower> follower(Name zone) {
    return Optional.ofNullable(followers.get(zone));
  }

  private void forEach(Consumer<Follower> event) {
    List.copyOf(followers.values()).forEach(event);
  }

  /** A check that the new settings caused may have published already. */
  private CompletableFuture<Outcome> look(Name zone, long numberBefore) {
    Follower follower = requireNonNull(followers.get(zone));
    return follower
        .check(new Trigger.Signal())
        .thenApply(
            outcome -> {
              Version version = follower.state().copy().version();
              boolean published = version != null && version.number() != numberBefore;
              return outcome instanceof Outcome.Unchanged && published
                  ? new Outcome.Done(requireNonNull(version).describe())
                  : outcome;
            });
  }

  /**
   * Gives the zones that may be stored, to spare the others a trip to the store. After a storage
   * fault each zone meets it again for itself, reports it and retries.
   */
  private CompletableFuture<Predicate<Name>> readStore() {
    return env.workers()
        .onLoop(env.store().catalogMembers())
        .thenAccept(members -> owners = members)
        .thenCompose(read -> env.workers().onLoop(env.store().zones()))
        .handle((names, fault) -> fault == null ? names::contains : name -> true);
  }

  private <T> CompletableFuture<T> change(Supplier<CompletableFuture<T>> task) {
    return env.loop().submit(() -> changes.add(task));
  }

  private void planAgain() {
    if (!planDue) {
      planDue = true;
      change(() -> planDue ? applyMembers(name -> true) : completedFuture(null));
    }
  }

  /** Nothing is removed before the catalog zones have had their say, so a zone can move to one. */
  private CompletableFuture<Void> apply(List<ZoneConfig> zones, Predicate<Name> stored) {
    configured = PlannedZone.of(zones);
    boolean leaving = !configured.keySet().containsAll(followers.keySet());
    List<CompletableFuture<?>> started = new ArrayList<>();
    List<CompletableFuture<?>> catalogs = new ArrayList<>();
    for (PlannedZone zone : configured.values()) {
      Name name = zone.config().name();
      boolean isNew = !followers.containsKey(name);
      (zone.config().catalog() != null ? catalogs : started).add(place(zone, stored));
      if (zone.config().catalog() != null && isNew && leaving) {
        CompletableFuture<?> checked =
            requireNonNull(followers.get(name)).check(new Trigger.Signal());
        catalogs.add(CompletableFuture.anyOf(checked, env.loop().delay(HAND_OVER)));
      }
    }
    started.add(Futures.all(catalogs).thenCompose(ready -> applyMembers(stored)));
    return Futures.all(started);
  }

  private CompletableFuture<Void> applyMembers(Predicate<Name> stored) {
    planDue = false;
    Map<Name, MemberPlan.Consumed> catalogs = new LinkedHashMap<>();
    for (PlannedZone zone : configured.values()) {
      Name name = zone.config().name();
      if (zone.config().catalog() != null) {
        CatalogZone list = requireNonNull(followers.get(name)).state().listed();
        catalogs.put(name, new MemberPlan.Consumed(zone.config().catalog(), list));
      }
    }
    MemberPlan plan = new MemberPlan(catalogs, configured.keySet(), owners);
    plan.dropped().forEach(name -> remove(name, true));
    owners = plan.owners();
    for (Name name : List.copyOf(followers.keySet())) {
      if (!configured.containsKey(name) && !plan.members().containsKey(name)) {
        remove(name, false);
      }
    }
    for (Name catalog : catalogs.keySet()) {
      Follower follower = requireNonNull(followers.get(catalog));
      Remarks remarks = follower.state().remarks();
      plan.warningsOf(catalog).stream()
          .filter(warning -> !remarks.memberWarnings().contains(warning))
          .forEach(warning -> LOG.warn("{} {}", catalog, warning));
      follower.replica().remark(remarks.withMemberWarnings(plan.warningsOf(catalog)));
    }
    return Futures.all(
        plan.members().values().stream().map(member -> place(member, stored)).toList());
  }

  /** Adds a zone, or updates it. One that changes in kind is restarted from the store. */
  private CompletableFuture<?> place(PlannedZone zone, Predicate<Name> stored) {
    Name name = zone.config().name();
    env.catalog().restrict(name, zone.config().settings().audience()); // a new zone enters as empty
    Follower existing = followers.get(name);
    if (existing != null && existing.state().placement().isSameKindAs(zone)) {
      existing.place(zone);
      return DONE;
    }
    CompletableFuture<?> predecessor =
        existing != null ? existing.stop() : closing.getOrDefault(name, DONE);
    Follower follower = new Follower(parts, zone, stored.test(name));
    followers.put(name, follower);
    return follower.start(predecessor);
  }

  private void remove(Name name, boolean deleteState) {
    Follower follower = followers.remove(name);
    CompletableFuture<?> stopped = closing.getOrDefault(name, DONE);
    if (follower != null) {
      LOG.info("{} is no longer served", name);
      stopped = follower.stop();
      parts.table().remove(name);
      env.catalog().remove(name);
      env.timers().set(name, null);
    }
    CompletableFuture<?> closed =
        deleteState
            ? stopped
                .thenCompose(idle -> env.workers().onLoop(env.store().remove(name)))
                .exceptionally(keptForNow -> null)
            : stopped;
    closing.put(name, closed);
    closed.thenRun(() -> closing.remove(name, closed));
  }

  private CompletableFuture<Void> forget(Set<Name> zones) {
    List<Name> unserved = zones.stream().filter(name -> !followers.containsKey(name)).toList();
    unserved.forEach(name -> remove(name, true));
    return Futures.all(unserved.stream().map(name -> closing.getOrDefault(name, DONE)).toList());
  }

  private void forgetUnconfigured() {
    env.workers()
        .onLoop(env.store().uncheckedSince(env.clock().instant().minus(KEEP_UNCONFIGURED)))
        .thenAccept(
            old ->
                old.stream()
                    .filter(name -> !followers.containsKey(name))
                    .forEach(name -> remove(name, true)));
  }
}
