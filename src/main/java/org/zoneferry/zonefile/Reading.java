package org.zoneferry.zonefile;

import java.nio.file.Path;
import java.util.List;
import org.zoneferry.zone.Zone;

/** What came of reading a master file. */
public sealed interface Reading {
  record Loaded(Zone zone, List<Diagnostic> warnings, FileSet files) implements Reading {}

  /** There is at least one error, so nothing of the file may be served. */
  record Rejected(List<Diagnostic> errors, List<Diagnostic> warnings, FileSet files)
      implements Reading {}

  /** This file changed while the zone was read, so what was read means nothing. */
  record Unsettled(Path file) implements Reading {}
}
