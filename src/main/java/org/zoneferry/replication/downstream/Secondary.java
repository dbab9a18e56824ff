package org.zoneferry.replication.downstream;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.PacedTask;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.store.Version;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.Notification;
import org.zoneferry.transfer.PeerException;
import org.zoneferry.transfer.SerialQuery;

/**
 * One downstream server of one zone. It is told of each version until it acknowledges (RFC 1996
 * section 3.6), and asked for its serial until it has caught up, then now and then.
 */
final class Secondary {
  private static final ThrottledLog LOG = new ThrottledLog(Secondary.class);
  private static final int MAX_NOTIFIES = 6;

  /** After this many failures over UDP, TCP is tried as well. */
  private static final int FAILURES_BEFORE_TCP = 2;

  private static final Duration BETWEEN_NOTIFIES = Duration.ofMillis(100);
  private static final Duration FIRST_PROBE = Duration.ofMillis(50);
  private static final Duration URGENT_PROBES = Duration.ofSeconds(2);
  private static final Duration MAX_BACKOFF = Duration.ofMinutes(1);
  private static final long MIN_IDLE_SECONDS = 5;
  private static final long MAX_IDLE_SECONDS = 300;
  private static final int MAX_UNSEEN = 64;

  private final Outreach outreach;
  private final Peer peer;
  private final Runnable changed;
  private final PacedTask notifier;
  private final PacedTask prober;

  /** The versions it has not been seen with, oldest first. The first one's age is its lag. */
  private final List<Version> unseen = new ArrayList<>(1);

  private @Nullable Edition edition;
  private @Nullable Serial serial;
  private @Nullable Instant probedAt;
  private @Nullable String notifyError;
  private @Nullable String probeError;
  private int notifyFailures;
  private int probeFailures;
  private long goodProbes;
  private Duration backoff = URGENT_PROBES;

  Secondary(Outreach outreach, Peer peer, Runnable changed) {
    this.outreach = outreach;
    this.peer = peer;
    this.changed = changed;
    notifier = new PacedTask(outreach.loop(), outreach.notifies(), this::announceAndRest);
    prober = new PacedTask(outreach.loop(), outreach.probes(), this::probe);
  }

  Peer peer() {
    return peer;
  }

  void follow(Edition next, boolean isNews) {
    Edition before = edition;
    edition = next;
    if (before == null || before.version().number() != next.version().number()) {
      announce(next.version(), isNews);
    }
  }

  private void announce(Version version, boolean urgent) {
    if (serial == null || !serial.isAtLeast(version.serial())) {
      if (unseen.size() == MAX_UNSEEN) {
        unseen.remove(MAX_UNSEEN / 2);
      }
      unseen.add(version);
    }
    notifyFailures = 0;
    notifier.runNow(urgent);
    // A stream of changes must not keep putting the probe off.
    if (!backoff.equals(FIRST_PROBE)) {
      backoff = FIRST_PROBE;
      prober.runIn(FIRST_PROBE, urgent);
    }
  }

  /** Sends one NOTIFY; the future holds what went wrong, if anything did. */
  CompletableFuture<Optional<String>> sendNotify() {
    Edition news = edition;
    if (news == null || !news.answering()) {
      return completedFuture(Optional.empty());
    }
    return send(() -> new Notification(news.soa(), peer.key(), outreach.clock()), notifyFailures)
        .handle(
            (acknowledged, failure) -> {
              outreach.counts().notifiesSent(failure == null).increment();
              notifyError = failure == null ? null : Futures.cause(failure).getMessage();
              if (failure != null) {
                retryNotify(Futures.cause(failure));
              }
              changed.run();
              return Optional.ofNullable(notifyError).map(what -> peer + " " + what);
            });
  }

  /** The versions that come during the rest share the next NOTIFY. */
  private CompletableFuture<?> announceAndRest() {
    return sendNotify().thenCompose(sent -> outreach.loop().delay(BETWEEN_NOTIFIES));
  }

  void probeNow() {
    prober.runNow(true);
  }

  /** Counts the probes that were answered, so that a caller can tell a fresh serial. */
  long goodProbes() {
    return goodProbes;
  }

  void stop() {
    notifier.stop();
    prober.stop();
  }

  SecondaryNote note() {
    boolean current = serial != null && serial.isAtLeast(ours().serial());
    boolean ahead = isAhead();
    String error = probeError != null || current ? probeError : notifyError;
    Boolean inSync = probedAt == null ? null : current && !ahead && probeError == null;
    Instant behindSince = unseen.isEmpty() ? null : unseen.get(0).at();
    error = error == null && ahead ? adviceToOvertake() : error;
    return new SecondaryNote(
        peer, serial, inSync, ahead, behindSince, probedAt, error, outreach.peers().quirksOf(peer));
  }

  private Edition ours() {
    return requireNonNull(edition);
  }

  private boolean isAhead() {
    return serial != null && ours().ownSerial() && serial.isNewerThan(ours().serial());
  }

  private String adviceToOvertake() {
    return "has serial %s, ahead of ours, and will ignore our changes: write a serial above %s in the zone's file and reload, or make it transfer the zone afresh"
        .formatted(serial, serial);
  }

  private void retryNotify(Throwable cause) {
    boolean answered = cause instanceof PeerException fault && fault.isRejection();
    if (!answered && ++notifyFailures < MAX_NOTIFIES) {
      notifier.runIn(Duration.ofSeconds(1L << (notifyFailures - 1)), false);
    } else {
      LOG.warn("{} NOTIFY failed: {} {}", ours().zone(), peer, cause.getMessage());
    }
  }

  private CompletableFuture<?> probe() {
    return send(() -> SerialQuery.probe(ours().zone(), peer.key(), outreach.clock()), probeFailures)
        .handle(
            (answer, failure) -> {
              probedAt = outreach.clock().instant();
              boolean cameBack = failure == null && probeError != null;
              probeError = failure == null ? null : Futures.cause(failure).getMessage();
              probeFailures = failure == null ? 0 : probeFailures + 1;
              if (failure == null) {
                saw(answer.serial());
              }
              planNextProbe(cameBack);
              changed.run();
              return true;
            });
  }

  private void saw(Serial seen) {
    boolean wasAhead = isAhead();
    serial = seen;
    goodProbes++;
    unseen.removeIf(version -> seen.isAtLeast(version.serial()));
    if (seen.isAtLeast(ours().serial())) {
      unseen.clear();
    } else if (unseen.isEmpty()) {
      unseen.add(ours().version()); // it has fallen back
    }
    if (isAhead() && !wasAhead) {
      LOG.warn("{} secondary {} {}", ours().zone(), peer, adviceToOvertake());
    }
  }

  private void planNextProbe(boolean cameBack) {
    if (probeError == null && unseen.isEmpty()) {
      long refresh = Soa.of(ours().soa()).refresh();
      backoff = URGENT_PROBES;
      prober.runIn(
          Duration.ofSeconds(Math.max(MIN_IDLE_SECONDS, Math.min(refresh, MAX_IDLE_SECONDS))),
          false);
      return;
    }
    if (probeError == null && (cameBack || backoff.equals(MAX_BACKOFF))) {
      notifyFailures = 0;
      notifier.runNow(false); // it answers but is behind, so it may have missed the news
    }
    Duration doubled = (cameBack ? FIRST_PROBE : backoff).multipliedBy(2);
    backoff = doubled.compareTo(MAX_BACKOFF) < 0 ? doubled : MAX_BACKOFF;
    prober.runIn(backoff, backoff.compareTo(URGENT_PROBES) < 0 && probeError == null);
  }

  private <T> CompletableFuture<T> send(Supplier<Exchange<T>> request, int earlierFailures) {
    return outreach
        .peers()
        .overUdp(peer, request.get())
        .exceptionallyCompose(
            failure -> {
              boolean silent =
                  Futures.cause(failure) instanceof PeerException fault && fault.isUnreachable();
              return silent && earlierFailures >= FAILURES_BEFORE_TCP
                  ? outreach.peers().overTcp(peer, request.get()).result()
                  : failedFuture(failure);
            });
  }
}
