package org.zoneferry.sign;

import static java.util.Objects.requireNonNull;

import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** Checks a finished version's chain through the index that answers will use. */
final class ChainCheck {
  private ChainCheck() {}

  /** The links form one ring of so many. */
  static void whole(Zone signed, Links links, int count) {
    Name first = links.ownerFor(signed.origin());
    Name owner = first;
    for (int left = count - 1; left >= 0; left--) {
      owner = links.nextOf(linkAt(signed, links, owner));
      require(owner.equals(first) == (left == 0), links, owner);
    }
  }

  /** The links before, at and after a changed name agree. */
  static void around(Zone signed, Links links, Name owner) {
    boolean linked = !signed.records(owner, links.type()).isEmpty();
    ResourceRecord link = linked ? linkAt(signed, links, owner) : links.before(signed, owner);
    Name next = links.nextOf(link);
    linkAt(signed, links, next);
    if (!isNsecApex(signed, links, next)) {
      require(links.before(signed, next).owner().equals(link.owner()), links, owner);
    }
    if (linked && !isNsecApex(signed, links, owner)) {
      require(links.nextOf(links.before(signed, owner)).equals(owner), links, owner);
    }
  }

  private static boolean isNsecApex(Zone signed, Links links, Name name) {
    return links.type() == Type.NSEC && name.equals(signed.origin());
  }

  private static ResourceRecord linkAt(Zone signed, Links links, Name owner) {
    Node node = signed.find(owner);
    require(
        node != null && node.has(links.type()) && node.findSignature(links.type()) != Node.NONE,
        links,
        owner);
    return requireNonNull(node).records(links.type()).get(0);
  }

  private static void require(boolean holds, Links links, Name owner) {
    if (!holds) {
      throw new SigningException(
          "the " + Type.toText(links.type()) + " chain would be broken at " + owner);
    }
  }
}
