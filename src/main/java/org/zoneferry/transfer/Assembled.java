package org.zoneferry.transfer;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.zone.Change;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneEditor;
import org.zoneferry.zone.ZoneProblem;

/**
 * The version that a transfer brought.
 *
 * @param change how it differs from the one before, if it came as deltas
 */
public record Assembled(Zone zone, @Nullable Change change, List<String> warnings) {
  private static final int MAX_WARNINGS = 10;

  /** Builds a whole zone, or applies deltas to {@code current}. */
  public static Assembled of(Received received, @Nullable Zone current, SizeLimit limit)
      throws InvalidZoneException {
    if (received instanceof Received.WholeZone whole) {
      Zone zone = whole.builder().build();
      return new Assembled(zone, null, describe(whole.builder().warnings()));
    }
    Received.Deltas changes = (Received.Deltas) received;
    ZoneEditor editor = new ZoneEditor(requireNonNull(current));
    for (Delta delta : changes.deltas()) {
      editor.apply(delta);
    }
    Zone zone = editor.result();
    limit.check(zone.recordCount(), zone.size());
    return new Assembled(zone, Change.of(editor.netChange()), describe(changes.warnings()));
  }

  private static List<String> describe(List<ZoneProblem> warnings) {
    return warnings.isEmpty()
        ? List.of()
        : warnings.stream().limit(MAX_WARNINGS).map(ZoneProblem::toString).toList();
  }
}
