package org.zoneferry.custody;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.Peer;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;

/** Which servers to ask for a zone's DS. It is called on the loop. */
public interface ParentServers {
  /** Those that {@code sign.parent} names. */
  ParentServers CONFIGURED = (zone, settings) -> completedFuture(settings.parents());

  /** With none, only {@code ds --seen} vouches for the parent. */
  CompletableFuture<List<Peer>> of(Name zone, SignSettings settings);
}
