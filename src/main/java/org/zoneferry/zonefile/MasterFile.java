package org.zoneferry.zonefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneBuilder;
import org.zoneferry.zone.ZoneProblem;
import org.zoneferry.zone.ZoneTooLargeException;

/** Reads a zone from a master file, all or nothing. */
public final class MasterFile {
  private static final int RECORDS_PER_REPORT = 1 << 14;

  private final Path file;
  private final Name origin;
  private final Options options;
  private final List<Diagnostic> errors = new ArrayList<>();
  private final List<Diagnostic> warnings = new ArrayList<>();
  private long records;
  private long octets;

  /**
   * The limits on a file.
   *
   * @param includeDepth how deeply $INCLUDE may nest
   * @param generateRange how many records one $GENERATE may make
   */
  public record Options(SizeLimit size, int includeDepth, int generateRange) {
    public static final Options DEFAULTS = new Options(SizeLimit.NONE, 16, 1 << 20);
  }

  /** Told now and then how many records have been read, and their size on the wire. */
  public interface Meter {
    void reached(long records, long octets, boolean complete);
  }

  private MasterFile(Path file, Name origin, Options options) {
    this.file = file;
    this.origin = origin;
    this.options = options;
  }

  /** Whatever is wrong with the file, even that it is missing, is in the result. */
  public static Reading read(Path file, Name origin, Options options) {
    return read(file, origin, options, (records, octets, complete) -> {});
  }

  /** As the other {@code read}; what the meter throws ends the reading. */
  public static Reading read(Path file, Name origin, Options options, Meter meter) {
    return new MasterFile(file, origin, options).read(meter);
  }

  /**
   * Further warnings about a zone that was read from this file. They take too long for a server to
   * wait for.
   */
  public static List<Diagnostic> lint(Path file, Name origin, Options options, Zone zone) {
    List<Finding> findings = Lint.check(zone);
    List<Diagnostic> warnings =
        findings.isEmpty() ? List.of() : LineFinder.locate(file, origin, options, findings);
    return inFileOrder(warnings);
  }

  /** Each relative path in the zone's $INCLUDE lines, with the file that it is taken to name. */
  public static Map<Path, Path> relativeIncludes(Path file, Name origin) {
    ZoneReader reader = new ZoneReader(origin, Options.DEFAULTS, record -> {});
    reader.readFile(file);
    return reader.relativeIncludes();
  }

  private void add(RecordBuffer record, ZoneBuilder builder, Meter meter) {
    builder.add(record);
    octets += record.ownerLength() + ResourceRecord.FIXED_LENGTH + record.rdataLength();
    if (++records % RECORDS_PER_REPORT == 0) {
      meter.reached(records, octets, false);
    }
  }

  private Reading read(Meter meter) {
    ZoneBuilder builder = new ZoneBuilder(origin, options.size());
    ZoneReader reader = new ZoneReader(origin, options, record -> add(record, builder, meter));
    reader.readFile(file);
    meter.reached(records, octets, true);
    errors.addAll(reader.errors());
    warnings.addAll(reader.warnings());
    Zone zone = reader.isAbandoned() ? null : build(builder);
    if (zone != null && errors.isEmpty()) {
      warnings.addAll(reader.targets().missingFrom(zone));
    }
    FileSet files = reader.files();
    Optional<Path> changed = files.firstChanged();
    if (changed.isPresent()) {
      return new Reading.Unsettled(changed.get());
    }
    return zone != null && errors.isEmpty()
        ? new Reading.Loaded(zone, inFileOrder(warnings), files)
        : new Reading.Rejected(inFileOrder(errors), inFileOrder(warnings), files);
  }

  private @Nullable Zone build(ZoneBuilder builder) {
    try {
      Zone zone = builder.build();
      List<ZoneProblem> doubts = OversizedSets.of(zone);
      doubts.addAll(builder.warnings());
      report(List.of(), doubts);
      return zone;
    } catch (InvalidZoneException e) {
      report(e.problems(), builder.warnings());
    } catch (ZoneTooLargeException e) {
      errors.add(new Diagnostic(file, 0, String.valueOf(e.getMessage()), ""));
    }
    return null;
  }

  private void report(List<ZoneProblem> zoneErrors, List<ZoneProblem> zoneWarnings) {
    if (zoneErrors.isEmpty() && zoneWarnings.isEmpty()) {
      return;
    }
    List<Finding> findings = new ArrayList<>(Finding.ofSets(zoneErrors));
    int errorCount = findings.size();
    findings.addAll(Finding.ofSets(zoneWarnings));
    List<Diagnostic> located = LineFinder.locate(file, origin, options, findings);
    // A record that seems to be missing may only be on one of the bad lines.
    boolean hasBadLines = !errors.isEmpty();
    located.subList(0, errorCount).stream()
        .filter(error -> error.line() > 0 || !hasBadLines)
        .forEach(errors::add);
    warnings.addAll(located.subList(errorCount, located.size()));
  }

  private static List<Diagnostic> inFileOrder(List<Diagnostic> diagnostics) {
    if (diagnostics.isEmpty()) {
      return List.of();
    }
    return diagnostics.stream()
        .sorted(Comparator.comparing(Diagnostic::file).thenComparingInt(Diagnostic::line))
        .toList();
  }
}
