package org.zoneferry.sign;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** Signs what a change touches, in a version that was signed with the same keys and denial. */
public final class ChangedNames {
  private final Zone served;
  private final Zone data;
  private final NodeSigner signer;
  private final Links links;
  private final Set<Name> names = new HashSet<>();

  /** The links that are made anew, by owner, with their bitmaps. */
  private final NavigableMap<Name, byte[]> relinked = new TreeMap<>();

  private final Set<Name> unlinked = new HashSet<>();

  private @Nullable Zone bare;

  private ChangedNames(Zone served, Zone data, SigningPlan plan) {
    this.served = served;
    this.data = data;
    signer = NodeSigner.of(data, served, plan);
    links = signer.links();
  }

  /**
   * The signed form of a change that holds none of the signer's records.
   *
   * @param renew whether to look for signatures that are due, which reads the whole zone
   */
  public static SignedVersion sign(Zone served, Delta change, SigningPlan plan, boolean renew) {
    try {
      ChangedNames work = new ChangedNames(served, served.apply(change), plan);
      if (work.links.ttl() != new Links(served, plan.denial()).ttl()) {
        return new SignedVersion(WholeZone.sign(work.data, served, plan), null);
      }
      change.sequence().forEach(record -> work.touch(record.owner()));
      work.touchBelowMovedCuts();
      work.names.forEach(work::relink);
      if (renew) {
        work.touchWhatIsDue(plan);
      }
      return work.finish(change);
    } catch (InvalidZoneException e) {
      throw new SigningException("the signed zone would be invalid: " + e.getMessage());
    }
  }

  /** The names above may have become empty non-terminals, or ceased to be. */
  private void touch(Name name) {
    if (names.add(name) && !name.equals(data.origin())) {
      touch(name.parent());
    }
  }

  /** Only a cut with names below it both before and after can hide or uncover untouched ones. */
  private void touchBelowMovedCuts() {
    Set<Name> moved = new HashSet<>();
    for (Name name : names) {
      Node before = served.find(name);
      Node after = data.find(name);
      if (before != null
          && after != null
          && before.hasChildren()
          && after.hasChildren()
          && Links.isCut(before) != Links.isCut(after)) {
        moved.add(name);
      }
    }
    if (moved.isEmpty()) {
      return;
    }
    for (Node node : data.nodes()) {
      for (Name above = node.name(); !above.equals(data.origin()); ) {
        above = above.parent();
        if (moved.contains(above)) {
          names.add(node.name());
        }
      }
    }
  }

  private void touchWhatIsDue(SigningPlan plan) {
    for (Node node : served.nodes()) {
      if (!plan.isFresh(node)) {
        names.add(node.name());
      }
    }
  }

  private void relink(Name name) {
    Node node = data.find(name);
    Name owner = links.ownerFor(name);
    if (node != null && isAlive(node) && links.includes(node) && !links.isHidden(name)) {
      relinked.put(owner, signer.bitmap(node));
    } else if (servedLink(owner) != null) {
      unlinked.add(owner);
    }
  }

  /**
   * A name whose data has gone lingers in {@link #data} for its signatures, and with it the empty
   * non-terminals above. Only NSEC3 must tell those from real ones.
   */
  private boolean isAlive(Node node) {
    return links.type() == Type.NSEC
        || OwnedTypes.hasData(node)
        || bare().find(node.name()) != null;
  }

  /** The data without the names that only linger. */
  private Zone bare() {
    if (bare == null) {
      List<ResourceRecord> leftovers =
          names.stream()
              .map(data::find)
              .filter(node -> node != null && !OwnedTypes.hasData(node))
              .flatMap(node -> requireNonNull(node).records().stream())
              .toList();
      try {
        bare = data.apply(new Delta(data.soaRecord(), leftovers, data.soaRecord(), List.of()));
      } catch (InvalidZoneException e) {
        throw new IllegalStateException("a zone has its own records", e);
      }
    }
    return bare;
  }

  private SignedVersion finish(Delta change) throws InvalidZoneException {
    Set<Name> moved = new HashSet<>(unlinked);
    relinked.keySet().stream().filter(owner -> servedLink(owner) == null).forEach(moved::add);
    for (Name owner : moved) {
      ResourceRecord before = links.before(served, owner);
      if (!unlinked.contains(before.owner())) {
        relinked.putIfAbsent(before.owner(), links.bitmapOf(before));
      }
    }
    names.addAll(relinked.keySet());
    names.addAll(unlinked);
    List<Name> all = List.copyOf(names);
    Set<ResourceRecord> removed = new LinkedHashSet<>();
    all.stream()
        .map(served::find)
        .filter(Objects::nonNull)
        .forEach(node -> removed.addAll(node.records()));
    List<ResourceRecord> added = new ArrayList<>();
    SigningThreads.inOrder(
        all.size(),
        i -> recordsAt(all.get(i)),
        record -> {
          if (!removed.remove(record) && record.type() != Type.SOA) {
            added.add(record);
          }
        });
    removed.remove(served.soaRecord());
    Delta delta = new Delta(served.soaRecord(), List.copyOf(removed), change.newSoa(), added);
    Zone signed = served.apply(delta);
    moved.forEach(owner -> ChainCheck.around(signed, links, owner));
    return new SignedVersion(signed, delta);
  }

  private List<ResourceRecord> recordsAt(Name name) {
    List<ResourceRecord> records = signer.signed(data.find(name), links.isHidden(name));
    byte[] bitmap = relinked.get(name);
    ResourceRecord link =
        bitmap != null ? links.link(name, successorOf(name), bitmap) : servedLink(name);
    if (link != null && !unlinked.contains(name)) {
      signer.addLink(link, records);
    }
    return records;
  }

  /** The nearer of the next served link that stays and the next new one. */
  private Name successorOf(Name owner) {
    Name fresh = requireNonNullElse(relinked.higherKey(owner), relinked.firstKey());
    ResourceRecord own = servedLink(owner);
    Name kept = links.nextOf(own != null ? own : links.before(served, owner));
    while (unlinked.contains(kept) && comesFirst(kept, fresh, owner)) {
      kept = links.nextOf(requireNonNull(servedLink(kept)));
    }
    return comesFirst(kept, fresh, owner) ? kept : fresh;
  }

  /** Going round the ring from just after {@code start}. */
  private static boolean comesFirst(Name one, Name other, Name start) {
    boolean oneWraps = one.compareTo(start) <= 0;
    return oneWraps == (other.compareTo(start) <= 0) ? one.compareTo(other) < 0 : !oneWraps;
  }

  private @Nullable ResourceRecord servedLink(Name owner) {
    List<ResourceRecord> found = served.records(owner, links.type());
    return found.isEmpty() ? null : found.get(0);
  }
}
