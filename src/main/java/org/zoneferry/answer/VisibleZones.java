package org.zoneferry.answer;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogSlot;
import org.zoneferry.zone.NodeCursor;

/** The catalog as the current client sees it: a zone that it may not query is not there. */
final class VisibleZones {
  private final Catalog catalog;
  private final Requester requester;
  private final NodeCursor cut = new NodeCursor();

  VisibleZones(Catalog catalog, Requester requester) {
    this.catalog = catalog;
    this.requester = requester;
  }

  /** DS records belong to the parent, if we have it (RFC 4035 section 3.1.4.1). */
  @Nullable CatalogSlot ofQuestion(Message query) {
    byte[] bytes = query.bytes();
    int length = query.nameLength();
    if (query.type() == Type.DS && length > 1) {
      int label = bytes[Header.LENGTH] + 1;
      CatalogSlot parent = enclosing(bytes, Header.LENGTH + label, length - label);
      if (parent != null && delegates(parent, bytes, Header.LENGTH, length)) {
        return parent;
      }
    }
    return enclosing(bytes, Header.LENGTH, length);
  }

  /** The zone that answers for a name. */
  @Nullable CatalogSlot enclosing(byte[] name, int at, int length) {
    CatalogSlot closest = catalog.enclosingSlot(name, at, length);
    return closest == null || closest.isVisibleTo(requester) ? closest : inPlaceOf(closest);
  }

  /** Whether a request names a zone of ours that the client must not learn of. */
  boolean hidesZoneOf(Message request) {
    CatalogSlot slot = request.hasQuestion() ? catalog.slot(request.name()) : null;
    return slot != null && !slot.isVisibleTo(requester);
  }

  /**
   * A zone above answers for a hidden one, unless it delegates it. Then the zone is no secret, and
   * a referral would only send the client back here.
   */
  private @Nullable CatalogSlot inPlaceOf(CatalogSlot hidden) {
    byte[] name = hidden.name().wire();
    int label = name[0] + 1;
    CatalogSlot above = enclosing(name, label, name.length - label);
    return above == null || delegates(above, name, 0, name.length) ? null : above;
  }

  private boolean delegates(CatalogSlot parent, byte[] name, int at, int length) {
    return parent.entry() instanceof Catalog.Served served
        && served.zone().find(name, at, length, cut)
        && cut.has(Type.NS);
  }
}
