package org.zoneferry.update;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Zone;

/**
 * A zone's file with the updates laid over it. An RRset whose records changed in the file takes the
 * file's version; all others keep their updates.
 *
 * @param warnings the updates that the file displaced
 */
public record Merge(Zone zone, Layer.Revision revision, List<String> warnings) {
  private static final int MAX_WARNINGS = 10;

  /** So many changed records are better packed with the rest. */
  private static final int WORTH_FOLDING = 4096;

  public static Merge of(Zone file, Layer layer) {
    Differences differences = new Differences();
    List<UpdatedName> changed = new ArrayList<>();
    List<String> displaced = new ArrayList<>();
    layer
        .all()
        .forEach(
            entry -> {
              List<ResourceRecord> inFile = Layer.recordsAt(file, entry.name());
              List<UpdatedName.UpdatedSet> kept =
                  entry.sets().stream()
                      .filter(set -> set.inFile().equals(UpdatedName.setIn(inFile, set.type())))
                      .toList();
              List<ResourceRecord> merged = over(inFile, kept);
              if (!NodeChange.aliasStandsAlone(merged)) {
                kept = List.of();
                merged = inFile;
              }
              differences.add(inFile, merged);
              if (kept.size() < entry.sets().size()) {
                changed.add(new UpdatedName(entry.name(), kept));
                displaced.addAll(lostIn(merged, entry));
              }
            });
    Zone zone = differences.applyTo(file, differences.delta(file, file.serial()));
    return new Merge(
        differences.size() < WORTH_FOLDING ? zone : zone.folded(),
        layer.with(changed),
        shortened(displaced));
  }

  private static List<ResourceRecord> over(
      List<ResourceRecord> inFile, List<UpdatedName.UpdatedSet> sets) {
    List<ResourceRecord> merged = new ArrayList<>(inFile);
    for (UpdatedName.UpdatedSet set : sets) {
      merged.removeIf(record -> record.type() == set.type());
      merged.addAll(Leased.records(set.records()));
    }
    return merged;
  }

  private static List<String> lostIn(List<ResourceRecord> merged, UpdatedName entry) {
    return entry.sets().stream()
        .filter(set -> !Leased.records(set.records()).equals(UpdatedName.setIn(merged, set.type())))
        .map(
            set ->
                "a change in the file displaces the update to "
                    + entry.name()
                    + " "
                    + Type.toText(set.type()))
        .toList();
  }

  private static List<String> shortened(List<String> all) {
    String rest =
        "the file displaces " + (all.size() - MAX_WARNINGS) + " more updates, which diff shows";
    return all.size() <= MAX_WARNINGS
        ? all
        : Stream.concat(all.stream().limit(MAX_WARNINGS), Stream.of(rest)).toList();
  }
}
