package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.loop.Futures;
import org.zoneferry.replication.downstream.Convergence;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.publish.Copy;
import org.zoneferry.replication.publish.Numbering;
import org.zoneferry.replication.source.Activity;
import org.zoneferry.replication.source.Source;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.store.Hold;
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
    env = replicator.parts().env();
  }

  /** Reads a primary's file again; with {@code force}, publishes it under the next serial. */
  public CompletableFuture<Outcome> reload(Name zone, boolean force) {
    return replicator.ask(
        zone,
        replica ->
            force && replica.state().config().isSecondary()
                ? failed(
                    "a secondary cannot choose its serial; refresh --full takes whatever the primary has")
                : replica.check(new Trigger.Command(force)));
  }

  /**
   * Checks a secondary's primaries; with {@code full}, takes the whole zone whatever its serial.
   */
  public CompletableFuture<Outcome> refresh(Name zone, boolean full) {
    return replicator.ask(
        zone,
        replica ->
            replica.check(new Trigger.Command(full && replica.state().config().isSecondary())));
  }

  /** Ends the transfer or the file load that is under way. */
  public CompletableFuture<Outcome> cancel(Name zone) {
    return replicator.ask(
        zone,
        replica -> {
          Activity activity = replica.state().checking().activity();
          if (activity == null || activity instanceof Activity.Queued) {
            return completedFuture(new Outcome.Unchanged("no transfer is under way"));
          }
          long before = replica.state().copy().number();
          replica.interrupt(new Source.Cancelled());
          return replica.whenIdle(
              () ->
                  replica.state().copy().number() == before
                      ? new Outcome.Done("cancelled while " + activity.describe())
                      : new Outcome.Failed(
                          "too late: serial " + replica.state().copy().serial() + " is served"));
        });
  }

  public CompletableFuture<Outcome> notifySecondaries(Name zone) {
    return replicator.ask(
        zone,
        replica -> {
          ZoneState state = replica.state();
          List<String> targets =
              state.remarks().secondaries().stream().map(note -> note.peer().toString()).toList();
          if (targets.isEmpty() || !state.phase().answers()) {
            return failed(
                targets.isEmpty()
                    ? "the zone has no notify targets"
                    : "the zone has no version to announce");
          }
          String success =
              "serial "
                  + state.copy().serial()
                  + " was acknowledged by "
                  + String.join(", ", targets);
          return replica
              .secondaries()
              .notifyNow()
              .thenApply(
                  errors ->
                      errors.isEmpty()
                          ? new Outcome.Done(success)
                          : new Outcome.Failed(String.join("; ", errors)));
        });
  }

  /** Publishes the held version; if a serial is given, only if that is still the one held. */
  public CompletableFuture<Outcome> approve(Name zone, @Nullable Serial seen) {
    return exclusively(
        zone,
        replica -> {
          Hold hold = replica.state().copy().hold();
          if (hold == null || (seen != null && !seen.equals(hold.serial()))) {
            return failed(
                hold == null
                    ? "no version is held"
                    : "serial " + hold.serial() + " is held now, not " + seen);
          }
          Candidate.Chosen origin = new Candidate.Chosen(hold.fingerprint(), Numbering.KEPT, false);
          return env.workers()
              .onLoop(env.store().held(zone))
              .thenCompose(
                  held ->
                      publish(
                          replica,
                          Candidate.chosen(held, hold.source() + ", approved", origin),
                          ""));
        });
  }

  public CompletableFuture<Outcome> rollback(Name zone, Serial serial) {
    return exclusively(
        zone,
        replica ->
            env.workers()
                .onLoop(ZoneHistory.stored(env.store(), zone, serial))
                .thenCompose(old -> rollBack(replica, old)));
  }

  public CompletableFuture<Outcome> pause(Name zone) {
    return exclusively(
        zone,
        replica -> {
          Serial serial = replica.state().copy().serial();
          String done =
              serial == null
                  ? "paused with no version; it has none until you resume it"
                  : "paused at serial "
                      + serial
                      + "; it neither updates nor expires until you resume it";
          return replica.state().isPaused()
              ? completedFuture(new Outcome.Unchanged("the zone is paused already"))
              : replica.setPaused(true, Duration.ZERO).thenApply(saved -> new Outcome.Done(done));
        });
  }

  public CompletableFuture<Outcome> resume(Name zone) {
    return replicator.ask(
        zone,
        replica ->
            replica.state().restored() && !replica.state().isPaused()
                ? completedFuture(new Outcome.Unchanged("the zone is not paused"))
                : replica
                    .exclusively(
                        () ->
                            replica.setPaused(
                                false, replica.state().isPaused() ? RESUME_GRACE : Duration.ZERO))
                    .thenCompose(saved -> replica.check(new Trigger.Signal()))
                    .thenApply(outcome -> new Outcome.Done("resumed; " + outcome.message())));
  }

  /**
   * Waits until every secondary has a serial, by default the served one, or time runs out.
   * Cancelling the future ends the wait.
   *
   * @param strict see {@link Convergence.Goal}; without a serial it always is
   */
  public CompletableFuture<Convergence.Result> await(
      Name zone, @Nullable Serial wanted, boolean strict, Duration timeout) {
    CompletableFuture<Convergence.Result> result = new CompletableFuture<>();
    replicator
        .ask(
            zone,
            replica -> {
              Serial serial = wanted != null ? wanted : replica.state().copy().serial();
              if (serial == null) {
                throw new NotFoundException(
                    zone + " has no version yet: name the serial to wait for");
              }
              replica
                  .secondaries()
                  .await(new Convergence.Goal(serial, strict || wanted == null, timeout), result);
              return result;
            })
        .whenComplete((value, failure) -> Futures.settle(result, value, failure));
    return result;
  }

  private static CompletableFuture<Outcome> rollBack(Replica replica, Zone old) {
    Copy copy = replica.state().copy();
    Zone current = copy.zone();
    String source = "rollback to " + old.serial();
    if (current == null || current.serial().equals(old.serial())) {
      return failed(
          current == null
              ? "the zone has no served version to roll back"
              : "serial " + old.serial() + " is the one being served");
    }
    if (replica.state().config().isSecondary()) {
      return publish(
          replica,
          Candidate.chosen(old, source, new Candidate.Chosen(null, Numbering.KEPT, true)),
          "; the zone is paused until you resume it, and downstream servers will not follow, because their serial is higher");
    }
    if (old.isSigned() || current.isSigned()) {
      return failed(
          "a signed zone cannot be rolled back: a new serial would break the SOA's signature, and this server has no keys. Sign the old records (dump --serial) under a higher serial");
    }
    // The files as last read stay accepted, so the rollback lasts until they change.
    byte[] fingerprint =
        copy.hold() != null ? copy.hold().fingerprint() : copy.saved().fingerprint();
    return publish(
        replica,
        Candidate.chosen(old, source, new Candidate.Chosen(fingerprint, Numbering.FORCED, false)),
        "; it lasts until the source changes, whose serial must then be above "
            + current.serial().next());
  }

  private static CompletableFuture<Outcome> publish(
      Replica replica, Candidate candidate, String advice) {
    return replica
        .publish(candidate, null, new Cancellation())
        .thenApply(
            outcome ->
                outcome instanceof Outcome.Done
                    ? new Outcome.Done(outcome.message() + advice)
                    : outcome);
  }

  private CompletableFuture<Outcome> exclusively(
      Name zone, Function<Replica, CompletableFuture<Outcome>> command) {
    return replicator.ask(zone, replica -> replica.exclusively(() -> command.apply(replica)));
  }

  private static CompletableFuture<Outcome> failed(String why) {
    return completedFuture(new Outcome.Failed(why));
  }
}
