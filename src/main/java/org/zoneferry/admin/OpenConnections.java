package org.zoneferry.admin;

import io.netty.channel.Channel;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import org.zoneferry.net.ThrottledLog;

/**
 * Bounds the admin listener's connections. A newcomer is never turned away, since it may be a
 * health check: the connection that has been still for longest makes room. For the loop alone.
 */
final class OpenConnections {
  private static final ThrottledLog LOG = new ThrottledLog(OpenConnections.class);

  /** A response that is being sent holds its data, such as an old version of a zone. */
  private static final int MAX_SENDING = 128;

  /** What a connection is doing, in the order in which they are given up. */
  enum Phase {
    READING,
    SENDING,
    WAITING
  }

  private final IntSupplier max;
  private final Map<Phase, Set<Channel>> stillestFirst = new EnumMap<>(Phase.class);

  OpenConnections(IntSupplier max) {
    this.max = max;
  }

  void add(Channel channel) {
    if (stillestFirst.values().stream().mapToInt(Set::size).sum() >= max.getAsInt()) {
      stillestFirst.values().stream()
          .filter(channels -> !channels.isEmpty())
          .findFirst()
          .ifPresent(OpenConnections::closeFirst);
    }
    enter(channel, Phase.READING);
    channel.closeFuture().addListener(closed -> remove(channel));
  }

  /** Notes that a connection has made progress. */
  void enter(Channel channel, Phase phase) {
    remove(channel);
    if (channel.isOpen()) {
      Set<Channel> channels = stillestFirst.computeIfAbsent(phase, none -> new LinkedHashSet<>());
      channels.add(channel);
      if (phase == Phase.SENDING && channels.size() > MAX_SENDING) {
        closeFirst(channels);
      }
    }
  }

  private void remove(Channel channel) {
    stillestFirst.values().forEach(channels -> channels.remove(channel));
  }

  private static void closeFirst(Set<Channel> channels) {
    LOG.warn("the admin listener has too many clients, and closed the least active connection");
    channels.iterator().next().close();
  }
}
