package org.zoneferry.zone;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/** An immutable hash trie keyed by name. A change shares all but one path with the old map. */
public final class NameMap<V> {
  private static final int BITS = 4;
  private static final int WIDTH = 1 << BITS;

  private sealed interface Trie<V> {}

  private record Branch<V>(@Nullable Trie<V>[] children) implements Trie<V> {}

  /** {@code next} chains the names that have the same hash. */
  private record Leaf<V>(int hash, Name key, V value, @Nullable Leaf<V> next) implements Trie<V> {}

  private final @Nullable Trie<V> root;

  public NameMap() {
    this(null);
  }

  private NameMap(@Nullable Trie<V> root) {
    this.root = root;
  }

  boolean isEmpty() {
    return root == null;
  }

  public @Nullable V get(byte[] name, int at, int length, int hash) {
    Trie<V> trie = root;
    for (int shift = 0; trie instanceof Branch<V> branch; shift += BITS) {
      trie = branch.children[slot(hash, shift)];
    }
    for (Leaf<V> leaf = (Leaf<V>) trie; leaf != null; leaf = leaf.next) {
      if (leaf.hash == hash && leaf.key.matches(name, at, length)) {
        return leaf.value;
      }
    }
    return null;
  }

  /** A map in which {@code key} has this value, or none if it is null. */
  public NameMap<V> with(Name key, @Nullable V value) {
    return new NameMap<>(with(root, 0, key.hashCode(), key, value));
  }

  public List<V> values() {
    List<V> values = new ArrayList<>();
    collect(root, values);
    return values;
  }

  private static <V> @Nullable Trie<V> with(
      @Nullable Trie<V> trie, int shift, int hash, Name key, @Nullable V value) {
    if (trie instanceof Branch<V> branch) {
      @Nullable Trie<V>[] children = branch.children.clone();
      int slot = slot(hash, shift);
      children[slot] = with(children[slot], shift + BITS, hash, key, value);
      return value == null && Arrays.stream(children).allMatch(Objects::isNull)
          ? null
          : new Branch<>(children);
    }
    Leaf<V> leaf = (Leaf<V>) trie;
    if (leaf != null && leaf.hash != hash) {
      return value == null ? leaf : with(pushDown(leaf, shift), shift, hash, key, value);
    }
    Leaf<V> chain = value == null ? null : new Leaf<>(hash, key, value, null);
    for (; leaf != null; leaf = leaf.next) {
      if (!leaf.key.equals(key)) {
        chain = new Leaf<>(hash, leaf.key, leaf.value, chain);
      }
    }
    return chain;
  }

  @SuppressWarnings("unchecked") // the array holds only tries of V
  private static <V> Branch<V> pushDown(Leaf<V> leaf, int shift) {
    @Nullable Trie<V>[] children = (Trie<V>[]) new Trie<?>[WIDTH];
    children[slot(leaf.hash, shift)] = leaf;
    return new Branch<>(children);
  }

  private static <V> void collect(@Nullable Trie<V> trie, List<V> values) {
    if (trie instanceof Branch<V> branch) {
      for (Trie<V> child : branch.children) {
        collect(child, values);
      }
      return;
    }
    for (Leaf<V> leaf = (Leaf<V>) trie; leaf != null; leaf = leaf.next) {
      values.add(leaf.value);
    }
  }

  private static int slot(int hash, int shift) {
    return (hash >>> shift) & (WIDTH - 1);
  }
}
