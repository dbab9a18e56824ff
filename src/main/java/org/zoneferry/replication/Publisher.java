package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.dns.Soa;
import org.zoneferry.store.Hold;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.Version;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Zone;

/** The one path by which a zone changes: checks and guards, then the store, then the catalog. */
final class Publisher {
  private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

  private final Replica replica;
  private final Environment env;
  private final Candidate candidate;

  private Publisher(Replica replica, Candidate candidate) {
    this.replica = replica;
    this.candidate = candidate;
    env = replica.env();
  }

  /** Call it only from a task of the replica. A storage fault fails the future. */
  static CompletableFuture<Outcome> offer(Replica replica, Candidate candidate) {
    return new Publisher(replica, candidate).inspect();
  }

  private CompletableFuture<Outcome> inspect() {
    Inspection inspection =
        new Inspection(replica.config(), replica.zone(), replica.members(), candidate);
    return env.compute(inspection.cost(), () -> inspection.run(env.now()))
        .thenCompose(
            verdict -> {
              replica.checkOpen();
              if (candidate.change() == null) {
                env.observer().built(candidate.zone());
              }
              if (verdict instanceof Inspection.Passed passed) {
                return publish(passed);
              }
              if (verdict instanceof Inspection.Stopped stopped) {
                return hold(stopped.reason());
              }
              String cause = ((Inspection.Rejected) verdict).cause();
              return completedFuture(
                  new Outcome.Failed(
                      "serial "
                          + candidate.zone().serial()
                          + " ("
                          + candidate.source()
                          + ") was rejected: "
                          + cause));
            });
  }

  private CompletableFuture<Outcome> publish(Inspection.Passed passed) {
    Zone zone = candidate.zone();
    Change change = passed.change();
    Instant now = env.now();
    Freshness freshness = freshnessAfter(now);
    if (change.isSerialOnly()
        && zone.serial().equals(requireNonNull(replica.zone()).serial())
        && !(candidate.origin() instanceof Candidate.Chosen)) {
      replica.schedule().set(freshness);
      return completedFuture(
          new Outcome.Unchanged(
              "serial " + zone.serial() + " (" + candidate.source() + ") is the same as ours"));
    }
    Version version =
        new Version(
            replica.lastNumber() + 1,
            zone.serial(),
            now,
            candidate.source(),
            zone.recordCount(),
            change.removed(),
            change.added());
    SavedState saved = savedAfter(freshness);
    return env.onLoop(env.store().publish(zone, version, change.delta(), saved))
        .thenApply(
            durable -> {
              replica.install(
                  new Publication(
                      zone, version, change.delta(), passed.members(), candidate.warnings()),
                  saved,
                  freshness);
              String message =
                  "serial "
                      + zone.serial()
                      + " is served: "
                      + zone.recordCount()
                      + " records, +"
                      + change.added()
                      + " -"
                      + change.removed()
                      + ", "
                      + candidate.source();
              LOG.info("{} {}", zone.origin(), message);
              candidate.warnings().forEach(warning -> LOG.warn("{} {}", zone.origin(), warning));
              return new Outcome.Done(message);
            });
  }

  private CompletableFuture<Outcome> hold(String reason) {
    Zone zone = candidate.zone();
    Hold hold = new Hold(zone.serial(), reason, candidate.source(), candidate.fingerprint());
    return env.onLoop(env.store().hold(zone, hold))
        .thenApply(
            durable -> {
              replica.setHold(hold);
              replica
                  .schedule()
                  .confirm(
                      candidate.origin() instanceof Candidate.Transferred transferred
                          ? transferred.peerExpiry()
                          : null);
              LOG.warn("{} {}", zone.origin(), ZoneStatus.explain(hold));
              return new Outcome.Held(ZoneStatus.explain(hold));
            });
  }

  private Freshness freshnessAfter(Instant now) {
    Soa soa = candidate.zone().soa();
    if (candidate.origin() instanceof Candidate.Chosen) {
      Freshness before = replica.schedule().freshness();
      return replica.schedule().rules().restored(soa, before.lastGood(), before.expires(), now);
    }
    return replica
        .schedule()
        .rules()
        .renewed(
            soa,
            candidate.origin() instanceof Candidate.Transferred transferred
                ? transferred.peerExpiry()
                : null,
            now);
  }

  private SavedState savedAfter(Freshness freshness) {
    SavedState saved =
        replica
            .saved()
            .withTimes(freshness.lastGood(), freshness.expires())
            .withFingerprint(candidate.fingerprint());
    if (candidate.origin() instanceof Candidate.Transferred transferred) {
      return saved.withTransfer(transferred.summary());
    }
    return candidate.origin() instanceof Candidate.Chosen chosen && chosen.pause()
        ? saved.withPaused(true)
        : saved;
  }
}
