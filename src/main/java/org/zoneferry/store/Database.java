package org.zoneferry.store;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;

/** One SQLite connection and its prepared statements, for one thread at a time. */
final class Database implements AutoCloseable {
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private final Set<String> checked = new HashSet<>();

  /** Makes a value of the current row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  Database(Path file) throws SQLException {
    this(file.toUri().toString(), false);
  }

  private Database(String uri, boolean readOnly) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);
    config.setReadOnly(readOnly);
    connection = config.createConnection("jdbc:sqlite:" + uri);
  }

  /** {@code parameter} is one of those that SQLite takes in a URI. */
  static Database readOnly(Path file, String parameter) throws SQLException {
    return new Database(file.toUri() + "?" + parameter, true);
  }

  static Database inMemory() throws SQLException {
    return new Database(":memory:", false);
  }

  /** For damage that SQLite itself does not see. */
  static SQLException damage(String what) {
    return new SQLException(what, null, SQLiteErrorCode.SQLITE_CORRUPT.code);
  }

  static boolean isDamage(SQLException e) {
    return is(e, SQLiteErrorCode.SQLITE_CORRUPT) || is(e, SQLiteErrorCode.SQLITE_NOTADB);
  }

  static boolean is(SQLException e, SQLiteErrorCode kind) {
    return e.getErrorCode() == kind.code;
  }

  /** Runs a statement that is not worth keeping. */
  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  void begin() throws SQLException {
    start("BEGIN");
  }

  void beginWriting() throws SQLException {
    start("BEGIN IMMEDIATE");
  }

  void commit() throws SQLException {
    update("COMMIT");
  }

  void rollBack() {
    try {
      for (PreparedStatement statement : statements.values()) {
        statement.close(); // the driver retires a statement that failed
      }
      statements.clear();
      execute("ROLLBACK");
    } catch (SQLException expected) {
      // After a full disk or an I/O error, SQLite has rolled back by itself.
    }
  }

  void update(String sql, @Nullable Object... values) throws SQLException {
    PreparedStatement statement = prepare(sql, values);
    statement.executeUpdate();
    statement.clearParameters(); // or it would keep the last blob alive
  }

  <T> List<T> list(String sql, Row<T> reader, Object... values) throws SQLException {
    List<T> rows = new ArrayList<>();
    try (ResultSet results = prepare(sql, values).executeQuery()) {
      while (results.next()) {
        rows.add(read(reader, results));
      }
    }
    return rows;
  }

  <T> @Nullable T first(String sql, Row<T> reader, Object... values) throws SQLException {
    try (ResultSet results = prepare(sql, values).executeQuery()) {
      return results.next() ? read(reader, results) : null;
    }
  }

  /** The number in the first column of the first row; 0 if there is none. */
  long number(String sql, Object... values) throws SQLException {
    return requireNonNullElse(first(sql, row -> row.getLong(1), values), 0L);
  }

  /** Reads all of a table, the first time that it is asked to, and throws if it is damaged. */
  void checkOnce(String table) throws SQLException {
    if (!checked.contains(table)) {
      String verdict = first("PRAGMA main.integrity_check(" + table + ")", row -> row.getString(1));
      if (!"ok".equals(verdict)) {
        throw damage(String.valueOf(verdict));
      }
      checked.add(table);
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  /** The driver would otherwise try to end the transaction after each statement. */
  private void start(String begin) throws SQLException {
    update(begin);
    ((SQLiteConnection) connection).getConnectionConfig().setAutoCommit(false);
  }

  private static <T> T read(Row<T> reader, ResultSet row) throws SQLException {
    try {
      return reader.read(row);
    } catch (RuntimeException e) {
      throw damage("a row holds what was never written: " + e.getMessage());
    }
  }

  private PreparedStatement prepare(String sql, @Nullable Object[] values) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }
}
