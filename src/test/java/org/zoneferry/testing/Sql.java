package org.zoneferry.testing;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Reaches into the database of a stopped server. */
public final class Sql {
  private Sql() {}

  public static Path databaseOf(TestServer server) {
    return server.folder.resolve("state/zoneferry.db");
  }

  /** The first column of the first row. */
  public static long number(TestServer server, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + databaseOf(server));
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      rows.next();
      return rows.getLong(1);
    }
  }

  public static void execute(TestServer server, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + databaseOf(server));
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
