package org.zoneferry.sign;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/**
 * Works out what one name of a signed version holds, for any thread.
 *
 * @param served the version whose signatures may be kept
 */
record NodeSigner(Links links, Rrsigs rrsigs, @Nullable Zone served) {
  static NodeSigner of(Zone data, @Nullable Zone served, SigningPlan plan) {
    return new NodeSigner(new Links(data, plan.denial()), new Rrsigs(data.origin(), plan), served);
  }

  /** A node's data in canonical order, with the keys at the apex. */
  List<ResourceRecord> content(@Nullable Node node) {
    List<ResourceRecord> records = OwnedTypes.dataOf(node);
    if (node != null && node.has(Type.SOA)) {
      records.addAll(rrsigs.plan().apex());
      records.addAll(links.parameters());
      records.sort(ResourceRecord.CANONICAL_ORDER);
    }
    return records;
  }

  byte[] bitmap(Node node) {
    return links.bitmap(content(node), node.isDelegation());
  }

  /** The content, and signatures for what is authoritative (RFC 4035 section 2.2). */
  List<ResourceRecord> signed(@Nullable Node node, boolean hidden) {
    List<ResourceRecord> content = content(node);
    if (node == null || hidden || content.isEmpty()) {
      return content;
    }
    List<ResourceRecord> all = new ArrayList<>(content);
    Node old = servedAt(content.get(0).owner());
    for (int from = 0, to = 0; from < content.size(); from = to) {
      int type = content.get(from).type();
      while (to < content.size() && content.get(to).type() == type) {
        to++;
      }
      if (!node.isDelegation() || type == Type.DS) {
        all.addAll(rrsigs.of(content.subList(from, to), old));
      }
    }
    return all;
  }

  void addLink(ResourceRecord link, List<ResourceRecord> into) {
    into.add(link);
    into.addAll(rrsigs.of(List.of(link), servedAt(link.owner())));
  }

  private @Nullable Node servedAt(Name name) {
    return served == null ? null : served.find(name);
  }
}
