package org.zoneferry.replication.downstream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.loop.Futures;

/** Keeps one zone's {@code notify} targets told of its versions, and reports what they have. */
public final class Secondaries {
  private final Outreach outreach;
  private final Consumer<List<SecondaryNote>> report;
  private List<Peer> targets = List.of();
  private List<Secondary> all = List.of();
  private @Nullable Edition edition;

  public Secondaries(Outreach outreach, Consumer<List<SecondaryNote>> report) {
    this.outreach = outreach;
    this.report = report;
  }

  /** {@code isNews} tells a change from a version that was only restored. */
  public void follow(List<Peer> newTargets, @Nullable Edition newEdition, boolean isNews) {
    edition = newEdition;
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
    new Convergence(outreach.loop(), goal, () -> all, () -> edition, result).look(0);
  }

  private Secondary keepOrAdd(@Nullable Secondary known, Peer peer) {
    return known != null ? known : new Secondary(outreach, peer, this::changed);
  }

  private void changed() {
    report.accept(all.stream().map(Secondary::note).toList());
  }
}
