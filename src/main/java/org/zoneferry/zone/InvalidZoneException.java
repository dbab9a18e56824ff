package org.zoneferry.zone;

import java.util.List;
import org.zoneferry.dns.ResourceRecord;

/** Records that do not make a zone, or a delta that does not apply. */
public final class InvalidZoneException extends Exception {
  private static final long serialVersionUID = 1;

  private final transient List<ZoneProblem> problems;

  InvalidZoneException(List<ZoneProblem> problems) {
    super(
        problems.get(0) + (problems.size() > 1 ? " (and " + (problems.size() - 1) + " more)" : ""));
    this.problems = List.copyOf(problems);
  }

  InvalidZoneException(ResourceRecord record, String cause) {
    this(List.of(new ZoneProblem(record.owner(), record.type(), cause)));
  }

  public List<ZoneProblem> problems() {
    return problems;
  }
}
