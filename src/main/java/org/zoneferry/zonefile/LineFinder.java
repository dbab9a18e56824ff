package org.zoneferry.zonefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;

/** Finds the lines of problems in a second pass, so that the first need not remember any. */
final class LineFinder {
  private final Map<Name, List<Search>> searches = new HashMap<>();
  private final ZoneReader reader;

  private LineFinder(Name origin, MasterFile.Options options) {
    reader = new ZoneReader(origin, options, this::visit);
  }

  /** One diagnostic for each finding, in order; at line 0 if no record matches. */
  static List<Diagnostic> locate(
      Path file, Name origin, MasterFile.Options options, List<Finding> findings) {
    LineFinder finder = new LineFinder(origin, options);
    List<Search> inOrder = new ArrayList<>();
    for (Finding finding : findings) {
      Search search = new Search(file, finding);
      inOrder.add(search);
      finder
          .searches
          .computeIfAbsent(finding.problem().owner(), owner -> new ArrayList<>())
          .add(search);
    }
    finder.reader.readFile(file);
    return inOrder.stream().map(search -> search.best).toList();
  }

  private void visit(RecordBuffer record) {
    for (Search search : searches.getOrDefault(Name.copyOf(record.owner(), 0), List.of())) {
      search.consider(record, reader);
    }
  }

  /** Within an RRset it blames the first record with another TTL, or else the second record. */
  private static final class Search {
    private final Finding finding;
    private Diagnostic best;
    private int matches;
    private int firstTtl;
    private boolean settled;

    Search(Path file, Finding finding) {
      this.finding = finding;
      best = new Diagnostic(file, 0, finding.problem().toString(), "");
    }

    void consider(RecordBuffer record, ZoneReader reader) {
      if (settled || !matches(record)) {
        return;
      }
      if (++matches == 1) {
        firstTtl = record.ttl();
      }
      settled = record.ttl() != firstTtl;
      if (settled || matches <= 2) {
        best = reader.atRecord(finding.problem().toString());
      }
    }

    private boolean matches(RecordBuffer record) {
      byte[] rdata = finding.rdata();
      return record.type() == finding.problem().type()
          && (rdata == null
              || Arrays.equals(rdata, 0, rdata.length, record.rdata(), 0, record.rdataLength()));
    }
  }
}
