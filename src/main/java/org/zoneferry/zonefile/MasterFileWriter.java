package org.zoneferry.zonefile;

import java.io.IOException;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** Writes a zone as a master file that BIND, Knot and NSD load too. */
public final class MasterFileWriter {
  private MasterFileWriter() {}

  /** The SOA, then the other records in canonical order, one to a line, with absolute names. */
  public static void write(Zone zone, Appendable out) throws IOException {
    RecordPrinter printer = new RecordPrinter();
    StringBuilder lines = new StringBuilder();
    printer.print(zone.soaRecord(), lines);
    lines.append('\n');
    for (Node node : zone.sortedNodes()) {
      for (ResourceRecord record : node.records()) {
        if (record.type() != Type.SOA) {
          printer.print(record, lines);
          lines.append('\n');
        }
      }
      out.append(lines);
      lines.setLength(0);
    }
  }
}
