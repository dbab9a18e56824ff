package org.zoneferry.store;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.Serial;

/**
 * A set of serials in bounded space. When it has too many spans it joins the closest two, so it may
 * contain a serial that was never added, but never loses one.
 */
record SerialSpans(List<Span> spans) {
  static final SerialSpans NONE = new SerialSpans(List.of());

  private static final int MAX_SPANS = 8;

  /** Both ends are included. Spans are in rising order of plain numbers, and do not touch. */
  record Span(long first, long last) {}

  boolean contains(Serial serial) {
    for (Span span : spans) {
      if (span.first <= serial.value() && serial.value() <= span.last) {
        return true;
      }
    }
    return false;
  }

  SerialSpans with(Serial serial) {
    if (contains(serial)) {
      return this;
    }
    List<Span> next = new ArrayList<>(spans);
    int at = 0;
    while (at < next.size() && next.get(at).last < serial.value()) {
      at++;
    }
    next.add(at, new Span(serial.value(), serial.value()));
    while (next.size() > 1) {
      int closest = 1;
      for (int i = 2; i < next.size(); i++) {
        closest = gapBefore(next, i) < gapBefore(next, closest) ? i : closest;
      }
      if (next.size() <= MAX_SPANS && gapBefore(next, closest) > 0) {
        break;
      }
      Span later = next.remove(closest);
      next.set(closest - 1, new Span(next.get(closest - 1).first, later.last));
    }
    return new SerialSpans(List.copyOf(next));
  }

  int octets() {
    return 1 + spans.size() * 2 * Integer.BYTES;
  }

  void writeTo(ByteBuffer out) {
    out.put((byte) spans.size());
    for (Span span : spans) {
      out.putInt((int) span.first).putInt((int) span.last);
    }
  }

  static SerialSpans readFrom(ByteBuffer in) {
    List<Span> spans = new ArrayList<>();
    for (int count = in.get(); count > 0; count--) {
      spans.add(new Span(Integer.toUnsignedLong(in.getInt()), Integer.toUnsignedLong(in.getInt())));
    }
    return new SerialSpans(List.copyOf(spans));
  }

  private static long gapBefore(List<Span> spans, int index) {
    return spans.get(index).first - spans.get(index - 1).last - 1;
  }
}
