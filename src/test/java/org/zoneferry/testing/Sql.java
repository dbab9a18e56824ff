package org.zoneferry.testing;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Reaches into the database of a stopped server. */
public final class Sql {
  private Sql() {}

  public static Path databaseOf(TestServer server) {
    return server.folder.resolve("state/zoneferry.db");
  }

  public static void execute(TestServer server, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + databaseOf(server));
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
