package org.zoneferry.replication.publish;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.loop.Workers;
import org.zoneferry.sign.SigningThreads;
import org.zoneferry.store.Commit;
import org.zoneferry.store.Hold;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.Store;
import org.zoneferry.store.Version;
import org.zoneferry.update.Layer;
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
    Proposal first = Proposal.of(config, before, candidate, clock.instant());
    Callable<Verdict> run = () -> Stages.run(first);
    return cancellation
        .guard(
            Signing.applies(first)
                ? new Workers(workers.loop(), SigningThreads.ZONES).offLoop(run)
                : workers.compute(Stages.cost(first), run))
        .thenCompose(verdict -> carryOut(verdict, first));
  }

  /** Fills a database that has taken the place of a lost one. */
  public CompletableFuture<Void> storeAgain(Copy copy) {
    Zone zone = copy.zone();
    Version version = copy.version();
    if (zone == null || version == null) {
      return completedFuture(null);
    }
    Commit whole = new Commit(zone, version, null, copy.saved(), copy.updates().whole(), false);
    return workers.onLoop(store.publish(whole));
  }

  private CompletableFuture<Publication> carryOut(Verdict verdict, Proposal first) {
    Candidate input = first.input();
    if (verdict instanceof Proposal last) {
      return commit(last, requireNonNull(last.change()));
    }
    if (verdict instanceof Verdict.Same same) {
      Layer.Revision updates = same.proposal().updates();
      SavedState saved = accepted(same.proposal());
      Publication result = new Publication.Same(first.before().with(saved).with(updates.layer()));
      if (updates.log() == null
          && !Objects.equals(saved.signing(), first.before().saved().signing())) {
        return once(store.saveState(input.zone().origin(), saved), result);
      }
      return updates.log() == null
          ? completedFuture(result)
          : once(store.saveUpdates(input.zone().origin(), updates.log()), result);
    }
    if (verdict instanceof Verdict.Stopped stopped) {
      // Updates go on during a hold, so they are laid over the file again when it is approved.
      Zone held =
          first.before().isDynamic(first.config()) || Signing.applies(first)
              ? input.zone()
              : stopped.zone();
      Hold hold =
          new Hold(
              (first.config().isSecondary() ? held : stopped.zone()).serial(),
              stopped.reason(),
              input.source(),
              input.origin().fingerprint());
      return once(store.hold(held, hold), new Publication.Held(hold));
    }
    String what =
        input.origin() instanceof Candidate.Updated
            ? "the update"
            : "serial " + input.zone().serial() + " (" + input.source() + ")";
    return completedFuture(
        new Publication.Rejected(what + " was rejected: " + ((Verdict.Rejected) verdict).cause()));
  }

  private CompletableFuture<Publication> commit(Proposal proposal, Change change) {
    Zone zone = proposal.zone();
    Copy before = proposal.before();
    Candidate input = proposal.input();
    Version version = Version.of(before.number() + 1, zone, change, proposal.now(), input.source());
    SavedState saved = accepted(proposal).withSerials(before.saved().serials().with(zone.serial()));
    if (input.origin() instanceof Candidate.Transferred transferred) {
      saved = saved.withTransfer(transferred.summary());
    } else if (input.origin() instanceof Candidate.Chosen chosen && chosen.pause()) {
      saved = saved.withPaused(true);
    }
    Hold hold = input.isUpdate() ? before.hold() : null;
    List<String> warnings = input.isUpdate() ? before.warnings() : proposal.warnings();
    Layer.Revision updates = proposal.updates();
    Copy copy = new Copy(zone, version, proposal.members(), warnings, hold, saved, updates.layer());
    Commit commit = new Commit(zone, version, change.delta(), saved, updates.log(), hold != null);
    return once(
        store.publish(commit), new Publication.Published(copy, commit, proposal.warnings()));
  }

  private CompletableFuture<Publication> once(CompletableFuture<Void> write, Publication result) {
    return workers.onLoop(write).thenApply(durable -> result);
  }

  private static SavedState accepted(Proposal proposal) {
    Candidate input = proposal.input();
    SavedState saved = proposal.before().saved();
    return input.isUpdate()
        ? saved
        : saved
            .withFingerprint(input.origin().fingerprint())
            .withShape(Digests.shape(proposal.config()));
  }
}
