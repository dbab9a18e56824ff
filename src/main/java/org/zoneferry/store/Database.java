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
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;

/** One SQLite connection and its prepared statements, for one thread at a time. */
final class Database implements AutoCloseable {
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  /** Makes a value of the current row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  Database(Path file) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);
    connection = config.createConnection("jdbc:sqlite:" + file.toUri());
  }

  /** Runs a statement that is not worth keeping. */
  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Starts a transaction. The driver would otherwise try to end one after each statement. */
  void begin() throws SQLException {
    update("BEGIN");
    ((SQLiteConnection) connection).getConnectionConfig().setAutoCommit(false);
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
        rows.add(reader.read(results));
      }
    }
    return rows;
  }

  <T> @Nullable T first(String sql, Row<T> reader, Object... values) throws SQLException {
    try (ResultSet results = prepare(sql, values).executeQuery()) {
      return results.next() ? reader.read(results) : null;
    }
  }

  /** The number in the first column of the first row; 0 if there is none. */
  long number(String sql, Object... values) throws SQLException {
    return requireNonNullElse(first(sql, row -> row.getLong(1), values), 0L);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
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
