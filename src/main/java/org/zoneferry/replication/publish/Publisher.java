package org.zoneferry.replication.publish;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.loop.Workers;
import org.zoneferry.store.Hold;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.Store;
import org.zoneferry.store.Version;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Zone;

/** The one path by which a zone changes: the {@link Stages}, and then the store. */
public record Publisher(Workers workers, Store store, InstantSource clock) {
  /**
   * The state in {@code before} is stored with a new version. A storage fault fails the future.
   * Once the store has been asked, it is too late to cancel.
   */
  public CompletableFuture<Publication> offer(
      ZoneConfig config, Copy before, Candidate candidate, Cancellation cancellation) {
    Proposal proposal = new Proposal(config, before, candidate, clock.instant());
    return cancellation
        .guard(workers.compute(Stages.cost(proposal), () -> Stages.run(proposal)))
        .thenCompose(verdict -> carryOut(verdict, proposal));
  }

  /** Fills a database that has taken the place of a lost one. */
  public CompletableFuture<Void> storeAgain(Copy copy) {
    Zone zone = copy.zone();
    Version version = copy.version();
    return zone == null || version == null
        ? completedFuture(null)
        : workers.onLoop(
            store
                .remove(zone.origin())
                .thenCompose(gone -> store.publish(zone, version, null, copy.saved())));
  }

  private CompletableFuture<Publication> carryOut(Verdict verdict, Proposal first) {
    Candidate input = first.input();
    if (verdict instanceof Proposal last) {
      return commit(last, requireNonNull(last.change()));
    }
    if (verdict instanceof Verdict.Stopped stopped) {
      Zone zone = stopped.zone();
      Hold hold =
          new Hold(zone.serial(), stopped.reason(), input.source(), input.origin().fingerprint());
      return workers.onLoop(store.hold(zone, hold)).thenApply(done -> new Publication.Held(hold));
    }
    if (verdict instanceof Verdict.Rejected rejected) {
      String what = "serial " + input.zone().serial() + " (" + input.source() + ")";
      return completedFuture(new Publication.Rejected(what + " was rejected: " + rejected.cause()));
    }
    return completedFuture(new Publication.Same(first.before().with(accepted(first))));
  }

  private CompletableFuture<Publication> commit(Proposal proposal, Change change) {
    Zone zone = proposal.zone();
    Version version =
        new Version(
            proposal.before().number() + 1,
            zone.serial(),
            proposal.now(),
            proposal.input().source(),
            zone.recordCount(),
            change.removed(),
            change.added());
    SavedState saved = accepted(proposal);
    saved = saved.withSerials(saved.serials().with(zone.serial()));
    if (proposal.input().origin() instanceof Candidate.Transferred transferred) {
      saved = saved.withTransfer(transferred.summary());
    } else if (proposal.input().origin() instanceof Candidate.Chosen chosen && chosen.pause()) {
      saved = saved.withPaused(true);
    }
    Copy copy = new Copy(zone, version, proposal.members(), proposal.warnings(), null, saved);
    return workers
        .onLoop(store.publish(zone, version, change.delta(), saved))
        .thenApply(durable -> new Publication.Published(copy, change.delta(), proposal.warnings()));
  }

  private static SavedState accepted(Proposal proposal) {
    SavedState saved = proposal.before().saved();
    return saved
        .withFingerprint(proposal.input().origin().fingerprint())
        .withShape(Digests.shape(proposal.config()));
  }
}
