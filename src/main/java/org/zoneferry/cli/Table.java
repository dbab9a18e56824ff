package org.zoneferry.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Rows of text in aligned columns, each perhaps with notes below it. */
final class Table {
  private record Line(List<String> cells, boolean note) {}

  private final List<Line> lines = new ArrayList<>();
  private final int[] widths;

  Table(String... headings) {
    widths = new int[headings.length];
    row(headings);
  }

  void row(String... cells) {
    lines.add(new Line(List.of(cells), false));
    for (int i = 0; i < cells.length; i++) {
      widths[i] = Math.max(widths[i], cells[i].length());
    }
  }

  void note(String text) {
    lines.add(new Line(List.of("  " + text), true));
  }

  void print(PrintWriter out) {
    for (Line line : lines) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < line.cells.size(); i++) {
        String cell = line.cells.get(i);
        text.append(cell).append(" ".repeat(line.note ? 0 : widths[i] - cell.length() + 2));
      }
      out.println(text.toString().stripTrailing());
    }
  }
}
