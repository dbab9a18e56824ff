package org.zoneferry.simulation;

import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;

/** True time, in nanoseconds, and all that is yet to happen. Ties run in the order of planning. */
final class EventQueue {
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::at).thenComparingLong(Event::order));
  private long now;
  private long planned;

  private record Event(long at, long order, Runnable action) {}

  long now() {
    return now;
  }

  void after(Duration delay, Runnable action) {
    events.add(new Event(now + Math.max(0, delay.toNanos()), planned++, action));
  }

  void runFor(Duration time) {
    long end = now + time.toNanos();
    while (!events.isEmpty() && events.peek().at <= end) {
      Event event = events.remove();
      now = event.at;
      event.action.run();
    }
    now = end;
  }
}
