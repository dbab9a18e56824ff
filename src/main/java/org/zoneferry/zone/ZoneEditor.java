package org.zoneferry.zone;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;

/** Applies deltas to a zone, off to the side. After a failure the editor must be discarded. */
public final class ZoneEditor {
  /** A node below this size is cheaper to write anew for each delta than to unpack. */
  private static final int SMALL_NODE = 1024;

  private final Zone original;
  private final NodeDraft draft = new NodeDraft();

  /** The nodes replaced so far, each in an array of its own that this editor may still change. */
  private final Map<Name, Node> touched = new LinkedHashMap<>();

  /**
   * Large nodes that several deltas touch. They are packed again only when the result is wanted.
   */
  private final Map<Name, OpenNode> open = new LinkedHashMap<>();

  private ResourceRecord soa;

  /** What one delta does to one name. */
  private record Edit(List<ResourceRecord> removed, List<ResourceRecord> added) {}

  public ZoneEditor(Zone original) {
    this.original = original;
    soa = original.soaRecord();
  }

  /** Applies a delta whose records all lie in the zone. Removals ignore the TTL. */
  public void apply(Delta delta) throws InvalidZoneException {
    Serial serial = Soa.of(soa).serial();
    if (!delta.from().equals(serial)) {
      throw new InvalidZoneException(
          delta.oldSoa(), "the change starts at serial " + delta.from() + ", not " + serial);
    }
    Map<Name, Edit> edits = new LinkedHashMap<>();
    editOf(edits, delta.oldSoa()).removed.add(soa);
    editOf(edits, delta.newSoa()).added.add(delta.newSoa());
    for (ResourceRecord record : delta.removed()) {
      editOf(edits, record).removed.add(record);
    }
    for (ResourceRecord record : delta.added()) {
      editOf(edits, record).added.add(record);
    }
    for (Map.Entry<Name, Edit> edit : edits.entrySet()) {
      change(edit.getKey(), edit.getValue());
    }
    soa = delta.newSoa();
  }

  /** The edited zone, if it is valid. */
  public Zone result() throws InvalidZoneException {
    packOpenNodes();
    Overlay overlay = original.overlay();
    int records = original.recordCount();
    long size = original.size();
    List<ZoneProblem> problems = new ArrayList<>();
    for (Map.Entry<Name, Node> entry : touched.entrySet()) {
      Node before = original.find(entry.getKey());
      Node after = entry.getValue();
      NodeRules.check(NodeCursor.at(after), original.origin(), problems::add);
      records += after.recordCount() - (before == null ? 0 : before.recordCount());
      size += (after.exists() ? after.size() : 0) - (before == null ? 0 : before.size());
      overlay = overlay.with(entry.getKey(), after);
    }
    if (!problems.isEmpty()) {
      throw new InvalidZoneException(problems);
    }
    return new Zone(original.origin(), original.base(), overlay, records, size);
  }

  /** Exactly what leads from the original zone to {@link #result}, as one step. */
  public Delta netChange() {
    packOpenNodes();
    ZoneDiff diff = new ZoneDiff(Integer.MAX_VALUE);
    touched.forEach((name, node) -> diff.compare(original.find(name), node));
    return diff.toDelta(
        original.soaRecord(), requireNonNull(current(original.origin())).records(Type.SOA).get(0));
  }

  private static Edit editOf(Map<Name, Edit> edits, ResourceRecord record) {
    return edits.computeIfAbsent(
        record.owner(), name -> new Edit(new ArrayList<>(), new ArrayList<>()));
  }

  static InvalidZoneException missing(ResourceRecord removed) {
    return new InvalidZoneException(
        removed, "the change removes a record that the zone does not have");
  }

  private void change(Name name, Edit edit) throws InvalidZoneException {
    Node packed = touched.get(name);
    if (packed == null || packed.size() < SMALL_NODE) {
      rewrite(name, edit);
    } else {
      open.computeIfAbsent(name, unused -> new OpenNode(packed)).change(edit.removed, edit.added);
    }
  }

  private void packOpenNodes() {
    open.forEach(
        (name, node) -> {
          node.copyTo(draft);
          replaceByDraft(name, current(name));
        });
    open.clear();
  }

  private void rewrite(Name name, Edit edit) throws InvalidZoneException {
    Node before = current(name);
    if (before != null && before.hasRecords()) {
      draft.start(before.page(), before.nameAt(), before.nameLength());
    } else {
      draft.start(name.wire(), 0, name.length());
    }
    // Additions go first, so that their TTL becomes that of the RRset.
    for (ResourceRecord record : edit.added) {
      draft.add(record.type(), record.ttl(), record.rdata(), 0, record.rdata().length);
    }
    keepAllBut(before, edit.removed);
    draft.normalize(type -> {});
    replaceByDraft(name, before);
  }

  private void replaceByDraft(Name name, @Nullable Node before) {
    Node after = new Node(new byte[draft.size()], 0);
    draft.writeTo(after.page(), 0);
    if (before != null) {
      after.adoptChildrenOf(before);
    }
    touched.put(name, after);
    if (after.exists() != (before != null)) {
      tellAncestors(name, after.exists());
    }
  }

  private void keepAllBut(@Nullable Node node, List<ResourceRecord> removals)
      throws InvalidZoneException {
    removals.sort(ResourceRecord.CANONICAL_ORDER);
    int next = 0;
    if (node != null) {
      for (int record = node.first(); record < node.end(); record = node.next(record)) {
        int first = next;
        while (next < removals.size() && isSame(node, record, removals.get(next))) {
          next++;
        }
        if (next == first) {
          draft.add(node, record);
        }
      }
    }
    if (next < removals.size()) {
      throw missing(removals.get(next));
    }
  }

  private static boolean isSame(Node node, int record, ResourceRecord other) {
    return node.type(record) == other.type()
        && RdataLayout.of(other.type())
                .compare(
                    node.page(),
                    node.rdataAt(record),
                    node.rdataLength(record),
                    other.rdata(),
                    0,
                    other.rdata().length)
            == 0;
  }

  /** A name that comes or goes may make or end empty non-terminals above it. */
  private void tellAncestors(Name name, boolean added) {
    if (name.length() == original.origin().length()) {
      return;
    }
    Name parentName = name.parent();
    Node before = current(parentName);
    Node parent =
        touched.computeIfAbsent(
            parentName, absent -> before != null ? before.copy() : Node.empty(parentName));
    Node.noteChild(parent.page(), parent.at(), added, name.isWildcard());
    if (parent.exists() != (before != null)) {
      tellAncestors(parentName, added);
    }
  }

  private @Nullable Node current(Name name) {
    Node node = touched.get(name);
    if (node == null) {
      return original.find(name);
    }
    return node.exists() ? node : null;
  }
}
