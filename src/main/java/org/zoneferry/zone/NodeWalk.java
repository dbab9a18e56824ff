package org.zoneferry.zone;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.zoneferry.dns.WireNames;

/**
 * Takes a cursor to the packed nodes that an overlay leaves alone, then to the overlay's own. It
 * makes no object for a node, since each collection of those would pause the queries.
 */
final class NodeWalk {
  private final Pages pages;
  private final NameMap<Node> overlay;
  private final Iterator<Node> changed;
  private final NodeCursor node = new NodeCursor();
  private int upcoming;

  NodeWalk(Pages pages, Overlay overlay) {
    this.pages = pages;
    this.overlay = overlay.nodes();
    changed = overlay.nodes().values().iterator();
  }

  NodeWalk(Pages pages) {
    this(pages, Overlay.EMPTY);
  }

  NodeCursor node() {
    return node;
  }

  /** Moves to the first or next node, and returns whether there was one. */
  boolean advance() {
    while (pages.moveTo(upcoming, node)) {
      upcoming = pages.next(upcoming);
      if (overlay.isEmpty() || !isOverlaid()) {
        return true;
      }
    }
    while (changed.hasNext()) {
      Node next = changed.next();
      if (next.exists()) {
        node.moveTo(next);
        return true;
      }
    }
    return false;
  }

  /** The rest of the walk, for a caller that keeps the nodes. */
  Iterator<Node> asIterator() {
    return new Iterator<>() {
      private boolean more = advance();

      @Override
      public boolean hasNext() {
        return more;
      }

      @Override
      public Node next() {
        if (!more) {
          throw new NoSuchElementException();
        }
        Node current = node.toNode();
        more = advance();
        return current;
      }
    };
  }

  private boolean isOverlaid() {
    int hash = WireNames.hash(node.page(), node.nameAt(), node.nameLength());
    return overlay.get(node.page(), node.nameAt(), node.nameLength(), hash) != null;
  }
}
