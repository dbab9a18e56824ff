package org.zoneferry.zone;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;

/**
 * The nodes that deltas have replaced since the base was packed. A node without records or children
 * marks a deleted name.
 *
 * @param nsecNames every name here that has had a NSEC record; likewise {@code nsec3Names}
 */
record Overlay(NameMap<Node> nodes, @Nullable NameTree nsecNames, @Nullable NameTree nsec3Names) {
  static final Overlay EMPTY = new Overlay(new NameMap<>(), null, null);

  Overlay with(Name name, Node node) {
    return new Overlay(
        nodes.with(name, node),
        node.has(Type.NSEC) ? NameTree.add(nsecNames, name) : nsecNames,
        node.has(Type.NSEC3) ? NameTree.add(nsec3Names, name) : nsec3Names);
  }

  @Nullable NameTree chain(int type) {
    return type == Type.NSEC ? nsecNames : nsec3Names;
  }
}
