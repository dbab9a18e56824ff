package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/** The table of zones that were added by command: each one's settings, as a line of text. */
final class AddedZoneRows {
  private final Database database;

  /**
   * A second copy beside the database. Records can be fetched again after damage, but these
   * settings have no other source.
   */
  record Spare(StateDirectory directory) {
    private static final String FILE = "added-zones";

    void keep(Map<String, String> zones) throws StoreException {
      StringBuilder text = new StringBuilder();
      zones.forEach((zone, settings) -> text.append(zone + "\t" + settings + "\n"));
      if (!directory.recall(FILE).contentEquals(text)) {
        directory.keep(FILE, text.toString());
      }
    }
  }

  AddedZoneRows(Database database) {
    this.database = database;
  }

  Map<String, String> all() throws SQLException {
    Map<String, String> zones = new TreeMap<>();
    database
        .list(
            "SELECT zone, settings, checksum FROM added_zones",
            row -> {
              String zone = row.getString(1);
              String settings = row.getString(2);
              if (row.getLong(3) != checksum(zone, settings)) {
                throw Database.damage("the settings of an added zone fail their checksum");
              }
              return Map.entry(zone, settings);
            })
        .forEach(row -> zones.put(row.getKey(), row.getValue()));
    return zones;
  }

  void save(String zone, String settings) throws SQLException {
    database.update(
        "REPLACE INTO added_zones VALUES (?, ?, ?)", zone, settings, checksum(zone, settings));
  }

  void delete(String zone) throws SQLException {
    database.update("DELETE FROM added_zones WHERE zone = ?", zone);
  }

  void fillFrom(Spare spare) throws SQLException, StoreException {
    for (String line : spare.directory.recall(Spare.FILE).lines().toList()) {
      int tab = line.indexOf('\t');
      if (tab > 0) {
        save(line.substring(0, tab), line.substring(tab + 1));
      }
    }
  }

  private static long checksum(String zone, String settings) {
    CRC32C crc = new CRC32C();
    crc.update((zone + "\t" + settings).getBytes(UTF_8));
    return crc.getValue();
  }
}
