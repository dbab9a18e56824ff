package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Futures;
import org.zoneferry.store.Hold;
import org.zoneferry.store.SavedState;
import org.zoneferry.zone.Zone;

/**
 * What an operator can do to a zone, from any thread. A future fails with {@link NotFoundException}
 * for an unknown zone or serial.
 */
public final class ZoneCommands {
  /** How long a resumed zone that would have expired is served while its primary is asked. */
  private static final Duration RESUME_GRACE = Duration.ofSeconds(10);

  private final Replicator replicator;
  private final Environment env;

  public ZoneCommands(Replicator replicator) {
    this.replicator = replicator;
    env = replicator.env();
  }

  /** Reads a primary's file again; with {@code force}, publishes it under the next serial. */
  public CompletableFuture<Outcome> reload(Name zone, boolean force) {
    return on(
        zone,
        replica ->
            force && replica.isSecondary()
                ? failed(
                    "a secondary cannot choose its serial; refresh --full takes whatever the primary has")
                : replica.checks().request(new Trigger.Command(force)));
  }

  /**
   * Checks a secondary's primaries; with {@code full}, takes the whole zone whatever its serial.
   */
  public CompletableFuture<Outcome> refresh(Name zone, boolean full) {
    return on(
        zone,
        replica -> replica.checks().request(new Trigger.Command(full && replica.isSecondary())));
  }

  public CompletableFuture<Outcome> notifySecondaries(Name zone) {
    return on(
        zone,
        replica -> {
          List<Secondary> all = replica.secondaries().all();
          if (all.isEmpty() || replica.zone() == null || replica.schedule().isExpired()) {
            return failed(
                all.isEmpty()
                    ? "the zone has no notify targets"
                    : "the zone has no version to announce");
          }
          List<CompletableFuture<Optional<String>>> sent =
              all.stream()
                  .map(
                      secondary ->
                          secondary
                              .sendNotify()
                              .thenApply(error -> error.map(what -> secondary.peer() + " " + what)))
                  .toList();
          return Futures.all(sent)
              .thenApply(
                  done -> {
                    all.forEach(Secondary::probeNow);
                    List<String> errors =
                        sent.stream().flatMap(result -> result.join().stream()).toList();
                    return errors.isEmpty()
                        ? new Outcome.Done(
                            "serial "
                                + replica.lastSerial()
                                + " was acknowledged by "
                                + all.stream()
                                    .map(one -> one.peer().toString())
                                    .collect(Collectors.joining(", ")))
                        : new Outcome.Failed(String.join("; ", errors));
                  });
        });
  }

  /** Publishes the held version; if a serial is given, only if that is still the one held. */
  public CompletableFuture<Outcome> approve(Name zone, @Nullable Serial seen) {
    return exclusively(
        zone,
        replica -> {
          Hold hold = replica.hold();
          if (hold == null || (seen != null && !seen.equals(hold.serial()))) {
            return failed(
                hold == null
                    ? "no version is held"
                    : "serial " + hold.serial() + " is held now, not " + seen);
          }
          Candidate.Chosen origin = new Candidate.Chosen(hold.fingerprint(), false);
          return env.onLoop(env.store().held(zone))
              .thenCompose(
                  held ->
                      Publisher.offer(
                          replica,
                          new Candidate(
                              held, null, hold.source() + ", approved", origin, List.of())));
        });
  }

  public CompletableFuture<Outcome> rollback(Name zone, Serial serial) {
    return exclusively(
        zone,
        replica ->
            env.onLoop(ZoneHistory.stored(env.store(), zone, serial))
                .thenCompose(
                    old -> {
                      Zone current = replica.zone();
                      if (current == null || current.serial().equals(serial)) {
                        return failed(
                            current == null
                                ? "the zone has no served version to roll back"
                                : "serial " + serial + " is the one being served");
                      }
                      return replica.isSecondary()
                          ? rollBackSecondary(replica, old)
                          : rollBackPrimary(replica, current, old);
                    }));
  }

  public CompletableFuture<Outcome> pause(Name zone) {
    return exclusively(
        zone,
        replica -> {
          if (replica.saved().paused()) {
            return completedFuture(new Outcome.Unchanged("the zone is paused already"));
          }
          if (replica.zone() == null) {
            return failed("the zone has no version to keep serving");
          }
          return save(replica, replica.saved().withPaused(true))
              .thenApply(
                  saved ->
                      new Outcome.Done(
                          "paused at serial "
                              + replica.lastSerial()
                              + "; it neither updates nor expires until you resume it"));
        });
  }

  public CompletableFuture<Outcome> resume(Name zone) {
    return on(
        zone,
        replica ->
            replica
                .tasks()
                .add(
                    () -> {
                      if (!replica.saved().paused()) {
                        return completedFuture(false);
                      }
                      return save(replica, replica.saved().withPaused(false))
                          .thenApply(
                              saved -> {
                                Instant grace = env.now().plus(RESUME_GRACE);
                                if (replica.schedule().isExpired()) {
                                  replica
                                      .schedule()
                                      .set(replica.schedule().freshness().withExpiry(grace));
                                }
                                return true;
                              });
                    })
                .thenCompose(
                    resumed ->
                        !resumed
                            ? completedFuture(new Outcome.Unchanged("the zone is not paused"))
                            : replica
                                .checks()
                                .request(new Trigger.Signal())
                                .thenApply(
                                    outcome -> new Outcome.Done("resumed; " + outcome.message()))));
  }

  /** Waits until every secondary has a serial, by default the served one, or time runs out. */
  public CompletableFuture<Convergence.Result> await(
      Name zone, @Nullable Serial serial, Duration timeout) {
    return on(zone, replica -> Convergence.await(replica, serial, timeout));
  }

  private CompletableFuture<Outcome> rollBackPrimary(Replica replica, Zone current, Zone old) {
    if (old.isSigned() || current.isSigned()) {
      return failed(
          "a signed zone cannot be rolled back: a new serial would break the SOA's signature, and this server has no keys. Sign the old records (dump --serial) under a higher serial");
    }
    Hold hold = replica.hold();
    // The files as last read stay accepted, so the rollback lasts until they change.
    Candidate.Chosen origin =
        new Candidate.Chosen(
            hold != null ? hold.fingerprint() : replica.saved().fingerprint(), false);
    return env.compute(old.recordCount(), () -> LocalVersion.renumber(old, current.serial().next()))
        .thenCompose(
            zone ->
                Publisher.offer(
                    replica,
                    new Candidate(zone, null, "rollback to " + old.serial(), origin, List.of())))
        .thenApply(
            outcome ->
                withAdvice(
                    outcome,
                    "it lasts until the source changes, whose serial must then be above "
                        + replica.lastSerial()));
  }

  private CompletableFuture<Outcome> rollBackSecondary(Replica replica, Zone old) {
    return Publisher.offer(
            replica,
            new Candidate(
                old,
                null,
                "rollback to " + old.serial(),
                new Candidate.Chosen(null, true),
                List.of()))
        .thenApply(
            outcome ->
                withAdvice(
                    outcome,
                    "the zone is paused until you resume it, and downstream servers will not follow, because their serial is higher"));
  }

  private CompletableFuture<Void> save(Replica replica, SavedState state) {
    return env.onLoop(env.store().saveState(replica.name(), state))
        .thenRun(() -> replica.setSaved(state));
  }

  /** Runs as a task of the zone, ahead of a check that is waiting on a peer. */
  private CompletableFuture<Outcome> exclusively(
      Name zone, Function<Replica, CompletableFuture<Outcome>> task) {
    return on(
        zone,
        replica -> {
          replica.checks().interrupt();
          return replica
              .tasks()
              .add(
                  () ->
                      replica
                          .restored()
                          .thenCompose(
                              ready -> {
                                replica.checkOpen();
                                return task.apply(replica);
                              })
                          .whenComplete((outcome, failure) -> replica.changed()));
        });
  }

  private <T> CompletableFuture<T> on(Name zone, Function<Replica, CompletableFuture<T>> action) {
    Replica replica = replicator.table().replica(zone);
    return replica == null
        ? failedFuture(NotFoundException.zone(zone))
        : CompletableFuture.supplyAsync(() -> action.apply(replica), env.loop())
            .thenCompose(result -> result);
  }

  private static Outcome withAdvice(Outcome outcome, String advice) {
    return outcome instanceof Outcome.Done
        ? new Outcome.Done(outcome.message() + "; " + advice)
        : outcome;
  }

  private static CompletableFuture<Outcome> failed(String why) {
    return completedFuture(new Outcome.Failed(why));
  }
}
