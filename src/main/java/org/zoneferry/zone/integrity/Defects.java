package org.zoneferry.zone.integrity;

import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.zone.ZoneProblem;

/** The first problems that a validation finds. */
final class Defects {
  private static final int MAX_KEPT = 100;

  private final List<ZoneProblem> kept = new ArrayList<>();

  void add(Name owner, int type, String cause) {
    if (!isFull()) {
      kept.add(new ZoneProblem(owner, type, cause));
    }
  }

  boolean isFull() {
    return kept.size() == MAX_KEPT;
  }

  List<ZoneProblem> toList() {
    return List.copyOf(kept);
  }
}
