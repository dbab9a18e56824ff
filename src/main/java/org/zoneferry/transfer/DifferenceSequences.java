package org.zoneferry.transfer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.zone.Delta;

/** The records of an IXFR up to its closing SOA (RFC 1995 section 4), without a copy of them. */
final class DifferenceSequences implements Iterator<ResourceRecord> {
  private final Iterator<Delta> deltas;
  private final Deque<List<ResourceRecord>> restOfDelta = new ArrayDeque<>();
  private Iterator<ResourceRecord> records;

  DifferenceSequences(ResourceRecord opening, List<Delta> deltas) {
    this.deltas = deltas.iterator();
    records = List.of(opening).iterator();
  }

  @Override
  public boolean hasNext() {
    while (!records.hasNext() && (!restOfDelta.isEmpty() || deltas.hasNext())) {
      if (restOfDelta.isEmpty()) {
        Delta delta = deltas.next();
        restOfDelta.addAll(
            List.of(
                List.of(delta.oldSoa()), delta.removed(), List.of(delta.newSoa()), delta.added()));
      }
      records = restOfDelta.remove().iterator();
    }
    return records.hasNext();
  }

  @Override
  public ResourceRecord next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return records.next();
  }
}
