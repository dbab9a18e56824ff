package org.zoneferry.zone;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.WireNames;

/** Walks the packed nodes that an overlay leaves alone, then the overlay's own. */
final class OverlaidNodes implements Iterator<Node> {
  private final Iterator<Node> packed;
  private final NameMap<Node> overlay;
  private final Iterator<Node> changed;
  private @Nullable Node upcoming;

  OverlaidNodes(Pages pages, NameMap<Node> overlay) {
    this.overlay = overlay;
    packed = pages.iterator();
    changed = overlay.values().iterator();
    upcoming = advance();
  }

  @Override
  public boolean hasNext() {
    return upcoming != null;
  }

  @Override
  public Node next() {
    Node node = upcoming;
    if (node == null) {
      throw new NoSuchElementException();
    }
    upcoming = advance();
    return node;
  }

  private @Nullable Node advance() {
    while (packed.hasNext()) {
      Node node = packed.next();
      int hash = WireNames.hash(node.page(), node.nameAt(), node.nameLength());
      if (overlay.get(node.page(), node.nameAt(), node.nameLength(), hash) == null) {
        return node;
      }
    }
    while (changed.hasNext()) {
      Node node = changed.next();
      if (node.exists()) {
        return node;
      }
    }
    return null;
  }
}
