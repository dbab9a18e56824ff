package org.zoneferry.cli;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.Request;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Config;
import org.zoneferry.config.Ien61Settings;
import org.zoneferry.config.Peer;
import org.zoneferry.config.ResolverSettings;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Refusal;
import org.zoneferry.historic.Ien61Server;
import org.zoneferry.net.Descriptors;
import org.zoneferry.net.ListenException;
import org.zoneferry.net.RequestService;
import org.zoneferry.resolver.Recursor;
import org.zoneferry.resolver.RootData;
import org.zoneferry.zone.Catalog;

/**
 * Keeps the resolver and the IEN 61 server in step with the configuration. Off, their classes stay
 * unloaded.
 */
final class LiveResolver implements AutoCloseable {
  private final Catalog catalog;
  private final LiveConfig live;
  private final Descriptors descriptors;
  private volatile @Nullable Recursor recursor;
  private @Nullable Ien61Server ien61;

  LiveResolver(Catalog catalog, LiveConfig live, Descriptors descriptors) {
    this.catalog = catalog;
    this.live = live;
    this.descriptors = descriptors;
  }

  @Nullable Recursor recursor() {
    return recursor;
  }

  /**
   * If it throws, nothing has changed. The cache lasts while the resolver's settings and files do.
   */
  synchronized void apply(Config config) throws ListenException {
    ResolverSettings settings = config.resolver();
    RootData root;
    try {
      root = settings == null ? null : RootData.read(settings);
      applyIen61(config.ien61());
    } catch (IOException e) {
      throw new ListenException(String.valueOf(e.getMessage()), e);
    }
    Recursor old = recursor;
    if (settings == null || root == null) {
      replace(null);
    } else if (old == null || !old.runsOn(settings, root)) {
      replace(new Recursor(settings, root, catalog, descriptors::lookups));
    }
  }

  /** The servers that {@code sign.parent} names, or else those that the resolver finds. */
  CompletableFuture<List<Peer>> parentsOf(Name zone, SignSettings settings) {
    Recursor current = recursor;
    if (current == null || !settings.parents().isEmpty()) {
      return completedFuture(settings.parents());
    }
    return current
        .parentServers(zone)
        .exceptionally(busy -> List.of()) // the next look asks again
        .thenApply(
            found ->
                found.stream()
                    .map(one -> new Peer(Addresses.format(one.getAddress()), one.getPort()))
                    .toList());
  }

  /** Answers an ordinary query that a query thread could not. */
  CompletableFuture<RequestService.Response> serve(Request request) {
    Recursor current = recursor;
    if (current != null) {
      return current.serve(request);
    }
    request.reply().refuse(Refusal.OUTSIDE_OUR_ZONES); // a reload has just turned it off
    return completedFuture(new RequestService.Single());
  }

  @Override
  public synchronized void close() {
    replace(null);
    if (ien61 != null) {
      ien61.close();
    }
  }

  private void replace(@Nullable Recursor next) {
    Recursor old = recursor;
    descriptors.setResolving(next != null);
    recursor = next;
    live.setRecursion(next);
    if (old != null) {
      old.close();
    }
  }

  private void applyIen61(@Nullable Ien61Settings settings) throws IOException {
    Ien61Server old = ien61;
    if (old != null && settings != null && old.address().equals(settings.listen())) {
      old.serve(settings.networks());
      return;
    }
    ien61 = settings == null ? null : new Ien61Server(settings, catalog, live::policy);
    if (old != null) {
      old.close();
    }
  }
}
