package org.zoneferry.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables that a database has, and their columns. They say more than its format number does. */
record Layout(Map<String, List<Column>> tables) {
  /** {@code fallback} is the default value, as SQL. */
  record Column(String name, String type, boolean required, @Nullable String fallback, int inKey) {}

  static Layout of(Database database) throws SQLException {
    Map<String, List<Column>> tables = new HashMap<>();
    database
        .list(
            """
            SELECT t.name, c.name, c.type, c."notnull", c.dflt_value, c.pk
            FROM main.sqlite_schema AS t, pragma_table_info(t.name, 'main') AS c
            WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%' ORDER BY t.name, c.cid""",
            row ->
                Map.entry(
                    row.getString(1),
                    new Column(
                        row.getString(2),
                        row.getString(3),
                        row.getBoolean(4),
                        row.getString(5),
                        row.getInt(6))))
        .forEach(
            column ->
                tables
                    .computeIfAbsent(column.getKey(), table -> new ArrayList<>())
                    .add(column.getValue()));
    return new Layout(tables);
  }

  static Layout ofFormat(int format) throws SQLException {
    try (Database model = Database.inMemory()) {
      Schema.migrate(model, 0, format);
      return of(model);
    }
  }

  /** A table that some other program has added does no harm. */
  boolean includes(Layout other) {
    return tables.entrySet().containsAll(other.tables.entrySet());
  }

  /**
   * Makes an older database look like this layout, to one connection and without writing to it.
   * What it lacks is empty, or has its default.
   */
  void emulateOn(Database database, Layout older) throws SQLException {
    database.execute("PRAGMA temp_store = MEMORY");
    for (Map.Entry<String, List<Column>> table : tables.entrySet()) {
      List<Column> present = older.tables.getOrDefault(table.getKey(), List.of());
      if (!present.equals(table.getValue())) {
        String columns =
            table.getValue().stream()
                .map(one -> (present.contains(one) ? "" : one.fallback + " AS ") + one.name)
                .collect(Collectors.joining(", "));
        String rows = present.isEmpty() ? "WHERE false" : "FROM main." + table.getKey();
        database.execute(
            "CREATE TEMP VIEW %s AS SELECT %s %s".formatted(table.getKey(), columns, rows));
      }
    }
  }
}
