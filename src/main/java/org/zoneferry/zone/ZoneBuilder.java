package org.zoneferry.zone;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.WireNames;

/**
 * Packs records into a new zone as they arrive. They may come in any order; it is quickest when the
 * records of each name come together. Any method may throw {@link ZoneTooLargeException}.
 */
public final class ZoneBuilder {
  /** The most problems and warnings that are kept, of each. */
  private static final int MAX_REPORTED = 1000;

  private final Name origin;
  private final SizeLimit limit;
  private final Pages pages = new Pages();
  private final NameIndex index = new NameIndex(pages, 0);
  private final NodeDraft draft = new NodeDraft();
  private final NodeCursor packed = new NodeCursor();
  private final Census census = new Census();
  private final List<ZoneProblem> problems = new ArrayList<>();
  private final Consumer<ZoneProblem> report = problems::add;
  private final IntConsumer mixedTtls = this::warnOfMixedTtls;
  private final List<ZoneProblem> warnings = new ArrayList<>();

  /** For each name that came again later: its first node's reference, then the later node's. */
  private LongStream.@Nullable Builder repeats;

  private int apex = Pages.NONE;
  private long records;

  public ZoneBuilder(Name origin, SizeLimit limit) {
    this.origin = origin;
    this.limit = limit;
  }

  /** Adds a record whose data {@link RdataLayout#fits}. One outside the zone becomes a warning. */
  public void add(RecordBuffer record) {
    limit.check(++records, census.size() + draft.size());
    if (!draft.isFor(record.owner(), record.ownerLength())) {
      if (!WireNames.isWithin(record.owner(), 0, record.ownerLength(), origin)) {
        warn(ZoneProblem.outside(origin, Name.copyOf(record.owner(), 0), record.type()));
        return;
      }
      packDraft();
      draft.start(record.owner(), 0, record.ownerLength());
    }
    draft.add(record.type(), record.ttl(), record.rdata(), 0, record.rdataLength());
  }

  public void add(ResourceRecord record) {
    add(new RecordBuffer().set(record));
  }

  /** What was dropped or mended. The list is complete after {@link #build}. */
  public List<ZoneProblem> warnings() {
    return warnings;
  }

  /** Finishes the zone. The builder cannot be used again. */
  public Zone build() throws InvalidZoneException {
    packDraft();
    if (apex == Pages.NONE) {
      addEmptyNode(origin.wire(), 0, origin.length(), origin.hashCode());
    }
    limit.check(records, census.size());
    pages.trim();
    PackedBase base;
    if (repeats == null) {
      base = new PackedBase(origin, pages, index, census);
    } else {
      base = PackedBase.index(origin, merge(repeats.build().sorted().toArray()));
      problems.clear(); // those were of parts of nodes
      for (NodeWalk walk = new NodeWalk(base.pages()); walk.advance(); ) {
        check(walk.node());
      }
    }
    if (!problems.isEmpty()) {
      throw new InvalidZoneException(problems);
    }
    return new Zone(origin, base);
  }

  private void packDraft() {
    if (draft.isEmpty()) {
      return;
    }
    draft.normalize(mixedTtls);
    int reference = append();
    int hash = WireNames.hash(packed.page(), packed.nameAt(), packed.nameLength());
    int earlier = index.find(packed.page(), packed.nameAt(), packed.nameLength(), hash);
    if (earlier == Pages.NONE) {
      register(reference, hash);
      return;
    }
    if (repeats == null) {
      repeats = LongStream.builder();
    }
    repeats.add((long) earlier << Integer.SIZE | reference);
  }

  /**
   * Indexes the node just packed and counts it as its parent's child, making empty non-terminals on
   * the way.
   */
  private void register(int reference, int hash) {
    index.add(hash, reference);
    if (packed.nameLength() == origin.length()) {
      apex = reference;
      return;
    }
    byte[] page = packed.page();
    boolean wildcard = WireNames.isWildcard(page, packed.nameAt());
    int parentAt = WireNames.skipLabels(page, packed.nameAt(), 1);
    int parentLength = packed.first() - parentAt;
    int parent = parentLength == origin.length() ? apex : Pages.NONE;
    if (parent == Pages.NONE) {
      int parentHash = WireNames.hash(page, parentAt, parentLength);
      parent = index.find(page, parentAt, parentLength, parentHash);
      if (parent == Pages.NONE) {
        parent = addEmptyNode(page, parentAt, parentLength, parentHash);
      }
    }
    Node.noteChild(pages.page(parent), Pages.offset(parent), true, wildcard);
  }

  private int addEmptyNode(byte[] name, int at, int length, int hash) {
    draft.start(name, at, length);
    int reference = append();
    register(reference, hash);
    return reference;
  }

  private int append() {
    int reference = pages.append(draft);
    pages.moveTo(reference, packed);
    census.add(packed);
    check(packed);
    return reference;
  }

  private void check(NodeCursor node) {
    if (problems.size() < MAX_REPORTED) {
      NodeRules.check(node, origin, report);
    }
  }

  /** Packs the zone again, with one node for each name. */
  private Pages merge(long[] sortedRepeats) {
    Pages merged = new Pages();
    int next = 0;
    for (int reference = 0; reference != Pages.NONE; reference = pages.next(reference)) {
      Node node = pages.node(reference);
      int end = next;
      while (end < sortedRepeats.length && sortedRepeats[end] >> Integer.SIZE == reference) {
        end++;
      }
      if (end > next) {
        Node spelling = node.hasRecords() ? node : pages.node((int) sortedRepeats[next]);
        draft.start(spelling.page(), spelling.nameAt(), spelling.nameLength());
        draft.addAll(node);
        for (; next < end; next++) {
          draft.addAll(pages.node((int) sortedRepeats[next]));
        }
        draft.normalize(mixedTtls);
        merged.node(merged.append(draft)).adoptChildrenOf(node);
      } else if (isIndexed(node, reference)) {
        merged.append(NodeCursor.at(node));
      }
    }
    merged.trim();
    return merged;
  }

  private boolean isIndexed(Node node, int reference) {
    int hash = WireNames.hash(node.page(), node.nameAt(), node.nameLength());
    return index.find(node.page(), node.nameAt(), node.nameLength(), hash) == reference;
  }

  private void warnOfMixedTtls(int type) {
    warn(
        new ZoneProblem(
            draft.name(), type, "the TTLs in this RRset differ; all get the first one"));
  }

  private void warn(ZoneProblem warning) {
    if (warnings.size() < MAX_REPORTED) {
      warnings.add(warning);
    }
  }
}
