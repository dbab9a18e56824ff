package org.zoneferry.loop;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** Carries news from any thread to the loop. Of a burst for one key, only the latest arrives. */
public final class Mailbox<K, V> {
  private final Map<K, V> waiting = new ConcurrentHashMap<>();
  private final ControlLoop loop;
  private final BiConsumer<K, V> deliver;

  public Mailbox(ControlLoop loop, BiConsumer<K, V> deliver) {
    this.loop = loop;
    this.deliver = deliver;
  }

  public void post(K key, V news) {
    if (waiting.put(key, news) == null) {
      loop.execute(() -> deliver.accept(key, requireNonNull(waiting.remove(key))));
    }
  }
}
