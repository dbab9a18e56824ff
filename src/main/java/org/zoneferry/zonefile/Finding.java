package org.zoneferry.zonefile;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.ZoneProblem;

/**
 * A problem in a zone, whose line is yet to be found.
 *
 * @param rdata that of the record at fault; null if it is the RRset as a whole
 */
record Finding(ZoneProblem problem, byte @Nullable [] rdata) {
  static List<Finding> ofSets(List<ZoneProblem> problems) {
    return problems.stream().distinct().map(problem -> new Finding(problem, null)).toList();
  }
}
