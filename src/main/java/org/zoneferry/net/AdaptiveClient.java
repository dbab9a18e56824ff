package org.zoneferry.net;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.loop.Futures;
import org.zoneferry.transfer.EdnsUse;
import org.zoneferry.transfer.Exchange;
import org.zoneferry.transfer.PeerException;

/**
 * Calls peers in the way that works for each. A request that may have failed on EDNS is sent again
 * without options, and then without EDNS; its key and its TLS always stay. It is for the loop.
 */
public final class AdaptiveClient {
  /** A passing fault can look like a quirk, so one is first believed only for a short time. */
  private static final Duration FIRST_BELIEF = Duration.ofMinutes(1);

  private static final int BELIEF_GROWTH = 16;
  private static final Duration LONGEST_BELIEF = Duration.ofDays(7);

  private record Belief(Instant since, Duration lasts) {}

  private final PeerClient client;
  private final InstantSource steadyClock;
  private final Map<String, Map<Quirk, Belief>> beliefs = new HashMap<>();

  public AdaptiveClient(PeerClient client, InstantSource steadyClock) {
    this.client = client;
    this.steadyClock = steadyClock;
  }

  public <T> PeerClient.Call<T> overTcp(Peer peer, Exchange<T> exchange) {
    return new Negotiation<>(peer, exchange, true).start();
  }

  public <T> CompletableFuture<T> overUdp(Peer peer, Exchange<T> exchange) {
    return new Negotiation<>(peer, exchange, false).start().result();
  }

  /** The quirks that are believed of a peer now. */
  public Set<Quirk> quirksOf(Peer peer) {
    Map<Quirk, Belief> known = beliefs.isEmpty() ? null : beliefs.get(peer.toString());
    if (known == null) {
      return Set.of();
    }
    Set<Quirk> quirks = EnumSet.noneOf(Quirk.class);
    known.forEach(
        (quirk, belief) -> {
          if (steadyClock.instant().isBefore(belief.since.plus(belief.lasts))) {
            quirks.add(quirk);
          }
        });
    return quirks;
  }

  /** Doing without it has just worked, where using it had failed. */
  public void learn(Peer peer, Quirk quirk) {
    if (!quirksOf(peer).contains(quirk)) {
      Map<Quirk, Belief> known =
          beliefs.computeIfAbsent(peer.toString(), first -> new EnumMap<>(Quirk.class));
      Belief before = known.get(quirk);
      Duration lasts = before == null ? FIRST_BELIEF : before.lasts.multipliedBy(BELIEF_GROWTH);
      known.put(
          quirk,
          new Belief(steadyClock.instant(), Collections.min(List.of(lasts, LONGEST_BELIEF))));
    }
  }

  /** What the quirk rules out has just worked. */
  public void clear(Peer peer, Quirk quirk) {
    Map<Quirk, Belief> known = beliefs.isEmpty() ? null : beliefs.get(peer.toString());
    if (known != null) {
      known.remove(quirk);
    }
  }

  private final class Negotiation<T> implements PeerClient.Call<T> {
    private final Peer peer;
    private final Exchange<T> exchange;
    private final boolean overTcp;
    private final CompletableFuture<T> result = new CompletableFuture<>();
    private PeerClient.@Nullable Call<T> call;
    private boolean fellBack;
    private boolean urgent;

    Negotiation(Peer peer, Exchange<T> exchange, boolean overTcp) {
      this.peer = peer;
      this.exchange = exchange;
      this.overTcp = overTcp;
    }

    Negotiation<T> start() {
      Set<Quirk> quirks = quirksOf(peer);
      if (!peer.edns() || quirks.contains(Quirk.NO_EDNS)) {
        send(EdnsUse.NONE);
      } else {
        boolean plain = !exchange.hasOptions() || quirks.contains(Quirk.NO_EDNS_OPTIONS);
        send(plain ? EdnsUse.PLAIN : EdnsUse.WITH_OPTIONS);
      }
      return this;
    }

    @Override
    public CompletableFuture<T> result() {
      return result;
    }

    @Override
    public void expedite() {
      urgent = true;
      if (call != null) {
        call.expedite();
      }
    }

    @Override
    public void cancel() {
      if (!result.isDone() && result.cancel(false) && call != null) {
        call.cancel();
      }
    }

    private void send(EdnsUse use) {
      exchange.use(use);
      PeerClient.Call<T> started = overTcp ? client.overTcp(peer, exchange) : null;
      call = started;
      if (urgent) {
        expedite();
      }
      (started != null ? started.result() : client.overUdp(peer, exchange))
          .whenComplete(
              (value, failure) -> {
                if (failure == null) {
                  succeeded(use);
                  result.complete(value);
                } else {
                  failed(use, Futures.cause(failure));
                }
              });
    }

    private void succeeded(EdnsUse use) {
      if (fellBack) {
        learn(peer, use == EdnsUse.NONE ? Quirk.NO_EDNS : Quirk.NO_EDNS_OPTIONS);
      } else if (use != EdnsUse.NONE) {
        clear(peer, Quirk.NO_EDNS);
        if (use == EdnsUse.WITH_OPTIONS) {
          clear(peer, Quirk.NO_EDNS_OPTIONS);
        }
      }
    }

    private void failed(EdnsUse use, Throwable cause) {
      if (cause instanceof PeerException fault
          && fault.mayBeOfEdns()
          && !(exchange.isIncremental() && fault.isUnsupported())
          && use != EdnsUse.NONE
          && exchange.octets() == 0
          && !result.isDone()) {
        fellBack = true;
        send(use == EdnsUse.PLAIN || fault.showsIgnoranceOfEdns() ? EdnsUse.NONE : EdnsUse.PLAIN);
      } else {
        result.completeExceptionally(cause);
      }
    }
  }
}
