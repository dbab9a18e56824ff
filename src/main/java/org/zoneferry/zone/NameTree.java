package org.zoneferry.zone;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.WireNames;

/**
 * An immutable set of names in canonical order, where null is the empty set. It is a treap: the
 * names' secret hashes keep it balanced.
 */
record NameTree(Name name, int priority, @Nullable NameTree left, @Nullable NameTree right) {

  static NameTree add(@Nullable NameTree tree, Name name) {
    if (tree == null) {
      return new NameTree(name, name.hashCode(), null, null);
    }
    int order = name.compareTo(tree.name);
    if (order < 0) {
      NameTree child = add(tree.left, name);
      return child.priority > tree.priority
          ? child.with(child.left, tree.with(child.right, tree.right))
          : tree.with(child, tree.right);
    }
    if (order > 0) {
      NameTree child = add(tree.right, name);
      return child.priority > tree.priority
          ? child.with(tree.with(tree.left, child.left), child.right)
          : tree.with(tree.left, child);
    }
    return tree;
  }

  /** The last member before a name, or at it if {@code inclusive}. */
  static @Nullable Name floor(@Nullable NameTree root, byte[] name, int at, boolean inclusive) {
    Name best = null;
    NameTree tree = root;
    while (tree != null) {
      int order = WireNames.compare(tree.name.wire(), 0, name, at);
      if (order < 0 || (order == 0 && inclusive)) {
        best = tree.name;
        tree = tree.right;
      } else {
        tree = tree.left;
      }
    }
    return best;
  }

  private NameTree with(@Nullable NameTree newLeft, @Nullable NameTree newRight) {
    return new NameTree(name, priority, newLeft, newRight);
  }
}
