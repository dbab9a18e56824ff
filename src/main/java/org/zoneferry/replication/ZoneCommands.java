package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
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
import org.zoneferry.replication.state.Remarks;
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
  public CompletableFuture<Outcome> reload(Name zone, boolean force, boolean discardUpdates) {
    String advice =
        "a secondary cannot choose its serial; refresh --full takes whatever the primary has";
    return replicator.ask(
        zone,
        it ->
            force && isSecondary(it)
                ? failed(advice)
                : it.check(new Trigger.Command(force, discardUpdates)));
  }

  /**
   * Checks a secondary's primaries; with {@code full}, takes the whole zone whatever its serial.
   */
  public CompletableFuture<Outcome> refresh(Name zone, boolean full) {
    return replicator.ask(
        zone, it -> it.check(new Trigger.Command(full && isSecondary(it), false)));
  }

  /** Checks a secondary zone as if this primary had sent NOTIFY. */
  public CompletableFuture<Outcome> fetchFrom(Name zone, Peer primary) {
    return replicator.ask(zone, it -> it.check(new Trigger.Notified(primary)));
  }

  /** Publishes what an editor makes of the zone's state. It waits for commits, not for checks. */
  public CompletableFuture<Outcome> edit(
      Name zone, Function<ZoneState, CompletableFuture<Optional<Candidate>>> editor) {
    return replicator.ask(zone, it -> it.replica().edit(editor, new Cancellation()));
  }

  public CompletableFuture<Void> remark(Name zone, Function<ZoneState, Remarks> remarks) {
    return replicator.ask(
        zone,
        it -> {
          it.replica().remark(remarks.apply(it.state()));
          return completedFuture(null);
        });
  }

  /** Ends the transfer or the file load that is under way. */
  public CompletableFuture<Outcome> cancel(Name zone) {
    return replicator.ask(zone, ZoneCommands::cancel);
  }

  public CompletableFuture<Outcome> notifySecondaries(Name zone) {
    return replicator.ask(zone, it -> notifySecondaries(it.replica()));
  }

  /** Publishes the held version; if a serial is given, only if that is still the one held. */
  public CompletableFuture<Outcome> approve(Name zone, @Nullable Serial seen) {
    return exclusively(zone, replica -> approve(replica, seen));
  }

  public CompletableFuture<Outcome> rollback(Name zone, Serial serial) {
    return exclusively(
        zone,
        replica ->
            env.workers()
                .onLoop(env.store().withSerial(zone, serial))
                .thenApply(kept -> kept.orElseThrow(() -> NotFoundException.version(zone, serial)))
                .thenCompose(old -> rollBack(replica, old)));
  }

  public CompletableFuture<Outcome> pause(Name zone) {
    return exclusively(zone, ZoneCommands::pause);
  }

  public CompletableFuture<Outcome> resume(Name zone) {
    return replicator.ask(zone, ZoneCommands::resume);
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
    Function<Follower, CompletableFuture<Convergence.Result>> wait =
        it -> {
          Serial serial = wanted != null ? wanted : it.state().copy().serial();
          if (serial == null) {
            throw new NotFoundException(zone + " has no version yet: name the serial to wait for");
          }
          var goal = new Convergence.Goal(serial, strict || wanted == null, timeout);
          it.replica().secondaries().await(goal, result);
          return result;
        };
    replicator.ask(zone, wait).whenComplete((value, fault) -> Futures.settle(result, value, fault));
    return result;
  }

  private static CompletableFuture<Outcome> cancel(Follower zone) {
    Activity activity = zone.state().checking().activity();
    if (activity == null || activity instanceof Activity.Queued) {
      return completedFuture(new Outcome.Unchanged("no transfer is under way"));
    }
    Outcome done = new Outcome.Done("cancelled while " + activity.describe());
    return zone.instead(
        new Source.Cancelled(),
        () ->
            Faults.CANCELLED.equals(zone.state().checking().failure())
                ? completedFuture(done)
                : failed("it had ended before it could be cancelled"));
  }

  private static CompletableFuture<Outcome> notifySecondaries(Replica replica) {
    ZoneState state = replica.state();
    List<String> all =
        state.remarks().secondaries().stream().map(note -> note.peer().toString()).toList();
    if (all.isEmpty() || !state.phase().answers()) {
      return failed(
          "the zone has no " + (all.isEmpty() ? "notify targets" : "version to announce"));
    }
    String success = "serial " + state.copy().serial() + " was acknowledged by ";
    Outcome done = new Outcome.Done(success + String.join(", ", all));
    return replica
        .secondaries()
        .notifyNow()
        .thenApply(
            errors -> errors.isEmpty() ? done : new Outcome.Failed(String.join("; ", errors)));
  }

  private CompletableFuture<Outcome> approve(Replica replica, @Nullable Serial seen) {
    Hold hold = replica.state().copy().hold();
    if (hold == null) {
      return failed("no version is held");
    }
    if (seen != null && !seen.equals(hold.serial())) {
      return failed("serial " + hold.serial() + " is held now, not " + seen);
    }
    boolean numbered = replica.state().config().isSecondary();
    var origin =
        new Candidate.Approved(hold.fingerprint(), numbered ? Numbering.KEPT : Numbering.AUTOMATIC);
    return env.workers()
        .onLoop(env.store().held(replica.state().name()))
        .thenCompose(held -> publish(replica, held, hold.source() + ", approved", origin, ""));
  }

  private static CompletableFuture<Outcome> pause(Replica replica) {
    if (replica.state().isPaused()) {
      return completedFuture(new Outcome.Unchanged("the zone is paused already"));
    }
    Serial serial = replica.state().copy().serial();
    String where = serial == null ? "with no version" : "at serial " + serial;
    Outcome done =
        new Outcome.Done(
            "paused " + where + "; it neither updates nor expires until you resume it");
    return replica.setPaused(true, Duration.ZERO).thenApply(saved -> done);
  }

  private static CompletableFuture<Outcome> resume(Follower zone) {
    if (!zone.state().isPaused()) {
      return completedFuture(new Outcome.Unchanged("the zone is not paused"));
    }
    return zone.instead(
            new CancellationException(), () -> zone.replica().setPaused(false, RESUME_GRACE))
        .thenCompose(saved -> zone.check(new Trigger.Signal()))
        .thenApply(outcome -> new Outcome.Done("resumed; " + outcome.message()));
  }

  private static CompletableFuture<Outcome> rollBack(Replica replica, Zone old) {
    Copy copy = replica.state().copy();
    Zone current = copy.zone();
    String source = "rollback to " + old.serial();
    if (current == null) {
      return failed("the zone has no served version to roll back");
    }
    if (current.serial().equals(old.serial())) {
      return failed("serial " + old.serial() + " is the one being served");
    }
    if (replica.state().config().isSecondary()) {
      String advice =
          "; the zone is paused until you resume it, and downstream servers will not follow, because their serial is higher";
      return publish(
          replica, old, source, new Candidate.Chosen(null, Numbering.KEPT, true), advice);
    }
    if (!copy.hasKeys() && (old.isSigned() || current.isSigned())) {
      return failed(
          "a signed zone cannot be rolled back: a new serial would break the SOA's signature, and this server has no keys. Sign the old records (dump --serial) under a higher serial");
    }
    // The files as last read stay accepted, so the rollback lasts until they change.
    byte[] accepted = copy.hold() != null ? copy.hold().fingerprint() : copy.saved().fingerprint();
    String advice =
        copy.isDynamic(replica.state().config())
            ? "; it lasts like an update"
            : "; it lasts until the source changes, whose serial must then be above "
                + current.serial().next();
    var origin = new Candidate.Chosen(accepted, Numbering.FORCED, false);
    return publish(replica, old, source, origin, advice);
  }

  private static CompletableFuture<Outcome> publish(
      Replica replica, Zone zone, String source, Candidate.Origin origin, String advice) {
    return replica
        .publish(new Candidate(zone, null, source, origin, List.of()), null, new Cancellation())
        .thenApply(it -> it instanceof Outcome.Done ? new Outcome.Done(it.message() + advice) : it);
  }

  private CompletableFuture<Outcome> exclusively(
      Name zone, Function<Replica, CompletableFuture<Outcome>> command) {
    return replicator.ask(
        zone, it -> it.instead(new CancellationException(), () -> command.apply(it.replica())));
  }

  private static boolean isSecondary(Follower zone) {
    return zone.state().config().isSecondary();
  }

  private static CompletableFuture<Outcome> failed(String why) {
    return completedFuture(new Outcome.Failed(why));
  }
}
