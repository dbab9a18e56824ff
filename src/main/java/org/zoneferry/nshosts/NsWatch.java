package org.zoneferry.nshosts;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Futures;

/** Keeps the peers that one zone's NS records stand for up to date. It is for the loop. */
public final class NsWatch {
  private static final Duration FIRST_RETRY = Duration.ofMillis(500);

  /** Addresses change without any change to this zone. */
  private static final Duration PERIOD = Duration.ofMinutes(5);

  private final NsHosts hosts;
  private final ControlLoop loop;
  private final Name zone;
  private final Runnable changed;
  private List<InetAddress> sources = List.of();
  private List<Peer> peers = List.of();
  private CompletableFuture<?> looking = completedFuture(true);
  private ControlLoop.Cancellable next = () -> {};
  private Duration retry = FIRST_RETRY;
  private long round;

  NsWatch(NsHosts hosts, ControlLoop loop, Name zone, Runnable changed) {
    this.hosts = hosts;
    this.loop = loop;
    this.zone = zone;
    this.changed = changed;
  }

  /** Those listed, and then the hosts that are not among them. A listed peer may have a key. */
  public List<Peer> besides(List<Peer> listed) {
    Set<String> known = listed.stream().map(Peer::toString).collect(Collectors.toSet());
    return Stream.concat(listed.stream(), peers.stream().filter(peer -> known.add(peer.toString())))
        .toList();
  }

  /** Completes once the peers are those of the served version. */
  public CompletableFuture<?> settled() {
    return looking;
  }

  /** Looks at the served version now. {@code sendFrom} are the zone's source addresses. */
  public void look(List<InetAddress> sendFrom) {
    stop();
    sources = sendFrom;
    long mine = round;
    hosts
        .of(zone)
        .ifPresent(
            names -> {
              List<CompletableFuture<List<InetAddress>>> found =
                  names.stream().map(hosts::addressesOf).toList();
              looking =
                  Futures.all(found)
                      .thenRun(
                          () -> {
                            if (round == mine) {
                              take(names, found.stream().map(CompletableFuture::join).toList());
                            }
                          });
            });
  }

  public void stop() {
    round++;
    next.cancel();
  }

  /** A host without an address is tracked by its name, so that the status shows the fault. */
  private void take(List<Name> names, List<List<InetAddress>> addresses) {
    List<Peer> found = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (addresses.get(i).isEmpty() && !hosts.isAwaited(names.get(i))) {
        found.add(new Peer(NsHosts.text(names.get(i)), NsHosts.PORT));
      }
      addresses.get(i).stream()
          .filter(address -> !hosts.isOurs(address))
          .map(this::peerAt)
          .forEach(found::add);
    }
    boolean complete = addresses.stream().noneMatch(List::isEmpty);
    next = loop.after(complete ? PERIOD : retry, () -> look(sources));
    retry = complete ? FIRST_RETRY : Collections.min(List.of(retry.multipliedBy(2), PERIOD));
    if (!found.equals(peers)) {
      peers = found;
      changed.run();
    }
  }

  private Peer peerAt(InetAddress address) {
    InetAddress source =
        sources.stream()
            .filter(one -> one.getClass() == address.getClass())
            .findFirst()
            .orElse(null);
    return new Peer(Addresses.format(address), NsHosts.PORT, null, null, source, true);
  }
}
