package org.zoneferry.replication;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Peer;
import org.zoneferry.dns.Name;
import org.zoneferry.replication.source.Trigger;
import org.zoneferry.replication.state.Remarks;

/** Carries news from the query threads to the loop; a burst for one zone becomes one hand-over. */
final class Inbox {
  private final Replicator replicator;
  private final Map<Name, Trigger.Notified> notifies = new ConcurrentHashMap<>();
  private final Map<Name, Remarks.Refused> refusals = new ConcurrentHashMap<>();
  private final Map<Name, InetAddress> strangers = new ConcurrentHashMap<>();

  Inbox(Replicator replicator) {
    this.replicator = replicator;
  }

  void notified(Name zone, @Nullable Peer sender) {
    post(notifies, zone, new Trigger.Notified(sender), Follower::check);
  }

  void refused(Name zone, Remarks.Refused refusal) {
    post(
        refusals,
        zone,
        refusal,
        (follower, last) -> follower.replica().remark(follower.state().remarks().with(last)));
  }

  /** The sender of a refused NOTIFY may be a primary whose name has a new address. */
  void stranger(Name zone, InetAddress address) {
    post(strangers, zone, address, this::lookAgain);
  }

  private void lookAgain(Follower follower, InetAddress address) {
    for (Peer peer : follower.state().config().primaries()) {
      replicator
          .parts()
          .env()
          .peers()
          .onMove(peer, address, () -> follower.check(new Trigger.Routine(false)));
    }
  }

  private <T> void post(Map<Name, T> box, Name zone, T news, BiConsumer<Follower, T> deliver) {
    if (box.put(zone, news) == null) {
      replicator
          .parts()
          .env()
          .loop()
          .execute(
              () -> {
                T latest = requireNonNull(box.remove(zone));
                replicator.follower(zone).ifPresent(follower -> deliver.accept(follower, latest));
              });
    }
  }
}
