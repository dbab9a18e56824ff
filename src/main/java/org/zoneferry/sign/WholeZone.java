package org.zoneferry.sign;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneBuilder;

/** Builds a version name by name, and packs each name as soon as it is signed. */
public final class WholeZone {
  private record Hashed(Name owner, Node node) {}

  private WholeZone() {}

  /** Signs all of {@code input}, keeping the signatures of {@code served} that still serve. */
  public static Zone sign(Zone input, @Nullable Zone served, SigningPlan plan) {
    // In the input, a signature alone may keep empty non-terminals in being, which NSEC3 would
    // list.
    Zone data =
        plan.denial() == SignSettings.Denial.NSEC || !hasLeftovers(input) ? input : strip(input);
    NodeSigner signer = NodeSigner.of(data, served, plan);
    Links links = signer.links();
    List<Node> nodes = data.sortedNodes();
    BitSet hidden = new BitSet();
    BitSet linked = new BitSet();
    Name cut = null;
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      if (cut != null && WireNames.isWithin(node.page(), node.nameAt(), node.nameLength(), cut)) {
        hidden.set(i);
      } else {
        linked.set(i, links.includes(node));
        cut = Links.isCut(node) ? node.name() : null;
      }
    }
    ZoneBuilder builder = builder(data);
    RecordBuffer buffer = new RecordBuffer();
    Consumer<ResourceRecord> pack = record -> builder.add(buffer.set(record));
    SigningThreads.inOrder(
        nodes.size(),
        i -> {
          Node node = nodes.get(i);
          List<ResourceRecord> records = signer.signed(node, hidden.get(i));
          if (links.type() == Type.NSEC && linked.get(i)) {
            Node next = nodes.get(Math.max(0, linked.nextSetBit(i + 1)));
            signer.addLink(links.link(node.name(), next.name(), signer.bitmap(node)), records);
          }
          return records;
        },
        pack);
    if (links.type() == Type.NSEC3) {
      addHashes(linked.stream().mapToObj(nodes::get), signer, pack);
    }
    Zone signed = build(builder);
    ChainCheck.whole(signed, links, linked.cardinality());
    return signed;
  }

  /** The zone without the signer's records. */
  public static Zone strip(Zone zone) {
    ZoneBuilder builder = builder(zone);
    RecordBuffer buffer = new RecordBuffer();
    zone.nodes()
        .forEach(
            node -> OwnedTypes.dataOf(node).forEach(record -> builder.add(buffer.set(record))));
    return build(builder);
  }

  private static boolean hasLeftovers(Zone zone) {
    for (Node node : zone.nodes()) {
      if (node.hasRecords()
          && !OwnedTypes.hasData(node)
          && WireNames.labelCount(node.page(), node.nameAt()) > zone.origin().labelCount() + 1) {
        return true;
      }
    }
    return false;
  }

  private static void addHashes(
      Stream<Node> nodes, NodeSigner signer, Consumer<ResourceRecord> pack) {
    Links links = signer.links();
    List<Hashed> ring =
        nodes
            .map(node -> new Hashed(links.ownerFor(node.name()), node))
            .sorted(Comparator.comparing(Hashed::owner))
            .toList();
    SigningThreads.inOrder(
        ring.size(),
        i -> {
          List<ResourceRecord> records = new ArrayList<>();
          Hashed it = ring.get(i);
          signer.addLink(
              links.link(it.owner, ring.get((i + 1) % ring.size()).owner, signer.bitmap(it.node)),
              records);
          return records;
        },
        pack);
  }

  /** The limits have been applied to the input. */
  private static ZoneBuilder builder(Zone zone) {
    return new ZoneBuilder(zone.origin(), new SizeLimit(Integer.MAX_VALUE, Long.MAX_VALUE));
  }

  private static Zone build(ZoneBuilder builder) {
    try {
      return builder.build();
    } catch (InvalidZoneException e) {
      throw new SigningException("the signed zone would be invalid: " + e.getMessage());
    }
  }
}
