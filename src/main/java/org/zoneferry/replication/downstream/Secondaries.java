package org.zoneferry.replication.downstream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ZoneSettings;
import org.zoneferry.loop.Futures;
import org.zoneferry.nshosts.NsWatch;

/** Keeps one zone's secondaries told of its versions, and reports what they have. */
public final class Secondaries {
  private final Outreach outreach;
  private final Consumer<List<SecondaryNote>> report;
  private ZoneSettings settings = ZoneSettings.DEFAULTS;
  private @Nullable NsWatch nsHosts;
  private List<Peer> targets = List.of();
  private List<Secondary> all = List.of();
  private @Nullable Edition edition;

  public Secondaries(Outreach outreach, Consumer<List<SecondaryNote>> report) {
    this.outreach = outreach;
    this.report = report;
  }

  public boolean isFor(ZoneSettings wanted) {
    return settings.equals(wanted);
  }

  /** {@code isNews} tells a change from a version that was only restored. */
  public void follow(ZoneSettings wanted, @Nullable Edition newEdition, boolean isNews) {
    settings = wanted;
    edition = newEdition;
    ZoneSettings.NotifyNs notifyNs = wanted.notifyNs();
    if (notifyNs != null && newEdition != null) {
      nsHosts =
          nsHosts != null
              ? nsHosts
              : outreach.nsHosts().watch(newEdition.zone(), () -> retarget(true));
      nsHosts.look(notifyNs.sources());
    } else if (nsHosts != null) {
      nsHosts.stop();
      nsHosts = null;
    }
    retarget(isNews);
  }

  public void stop() {
    follow(ZoneSettings.DEFAULTS, null, false);
  }

  /** Sends each a NOTIFY now, and gives what went wrong. */
  public CompletableFuture<List<String>> notifyNow() {
    List<Secondary> told = all;
    List<CompletableFuture<Optional<String>>> sent =
        told.stream().map(Secondary::sendNotify).toList();
    return Futures.all(sent)
        .thenApply(
            done -> {
              told.forEach(Secondary::probeNow);
              return sent.stream().flatMap(result -> result.join().stream()).toList();
            });
  }

  /**
   * Completes {@code result} when the goal is met or its time is up. Cancelling that ends the wait.
   */
  public void await(Convergence.Goal goal, CompletableFuture<Convergence.Result> result) {
    Runnable wait =
        () -> new Convergence(outreach.loop(), goal, () -> all, () -> edition, result).look(0);
    if (nsHosts == null) {
      wait.run();
    } else {
      nsHosts.settled().thenRun(wait);
    }
  }

  private void retarget(boolean isNews) {
    List<Peer> listed = settings.secondaries();
    List<Peer> newTargets = nsHosts == null ? listed : nsHosts.besides(listed);
    Edition newEdition = edition;
    if (newTargets.isEmpty() && all.isEmpty()) {
      return;
    }
    if (!newTargets.equals(targets)) {
      Map<Peer, Secondary> old = new HashMap<>();
      all.forEach(secondary -> old.put(secondary.peer(), secondary));
      targets = newTargets;
      all = newTargets.stream().distinct().map(peer -> keepOrAdd(old.remove(peer), peer)).toList();
      old.values().forEach(Secondary::stop);
    }
    if (newEdition != null) {
      all.forEach(secondary -> secondary.follow(newEdition, isNews));
    }
    changed();
  }

  private Secondary keepOrAdd(@Nullable Secondary known, Peer peer) {
    return known != null ? known : new Secondary(outreach, peer, this::changed);
  }

  private void changed() {
    report.accept(all.stream().map(Secondary::note).toList());
  }
}
