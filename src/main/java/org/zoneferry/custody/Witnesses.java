package org.zoneferry.custody;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.Peer;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.ControlLoop;
import org.zoneferry.loop.Futures;
import org.zoneferry.net.PeerClient;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.sign.keys.Evidence;
import org.zoneferry.sign.keys.KeySteps;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.transfer.DsQuery;

/** Asks the secondaries and the parent's servers what they serve. It is called on the loop. */
record Witnesses(ZoneCommands commands, PeerClient peers, ParentServers parents, ControlLoop loop) {
  private static final ThrottledLog LOG = new ThrottledLog(Witnesses.class);
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  CompletableFuture<Evidence> ask(Name zone, Keychain keys, SignSettings settings) {
    return lagging(zone, keys)
        .thenCombine(
            parents.of(zone, settings).thenComposeAsync(all -> askAll(zone, all), loop),
            Evidence::new);
  }

  private CompletableFuture<List<String>> lagging(Name zone, Keychain keys) {
    if (!KeySteps.awaitsSecondaries(keys)) {
      return completedFuture(List.of());
    }
    return commands
        .await(zone, keys.progress().serial(), true, PATIENCE)
        .thenApply(result -> result.behind().stream().map(note -> note.peer().toString()).toList());
  }

  private CompletableFuture<List<Evidence.Parent>> askAll(Name zone, List<Peer> servers) {
    List<CompletableFuture<Evidence.Parent>> answers =
        servers.stream().map(server -> askOne(zone, server)).toList();
    return Futures.all(answers)
        .thenApply(done -> answers.stream().map(CompletableFuture::join).toList());
  }

  /** Over TCP, since a forged answer could take a key away too soon. */
  private CompletableFuture<Evidence.Parent> askOne(Name zone, Peer server) {
    return peers
        .overTcp(server, new DsQuery(zone, server.key(), InstantSource.system()))
        .result()
        .handle(
            (ds, failure) -> {
              if (failure != null) {
                LOG.warn("{} parent {} {}", zone, server, Futures.cause(failure).getMessage());
              }
              return new Evidence.Parent(server.toString(), ds);
            });
  }
}
