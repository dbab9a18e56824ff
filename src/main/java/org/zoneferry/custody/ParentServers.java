package org.zoneferry.custody;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.config.Peer;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;

/** Which servers to ask for a zone's DS. The answer may come on any thread. */
public interface ParentServers {
  /** With none, only {@code ds --seen} vouches for the parent. */
  CompletableFuture<List<Peer>> of(Name zone, SignSettings settings);
}
