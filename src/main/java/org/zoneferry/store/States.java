package org.zoneferry.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;

/** The table of each zone's {@link SavedState}. */
final class States {
  private final Database database;

  States(Database database) {
    this.database = database;
  }

  void save(String zone, SavedState state) throws SQLException {
    Ownership owner = state.owner();
    TransferSummary transfer = state.lastTransfer();
    SavedSigning signing = state.signing();
    Serial upstream = signing == null ? null : signing.upstream();
    database.update(
        "REPLACE INTO zones VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        zone,
        millis(state.lastGood()),
        millis(state.expires()),
        state.paused(),
        state.fingerprint(),
        owner == null ? null : Tables.key(owner.catalog()),
        owner == null ? null : owner.label(),
        owner == null ? null : owner.group(),
        transfer == null ? null : transfer.from(),
        transfer == null ? null : transfer.incremental(),
        transfer == null ? null : millis(transfer.at()),
        transfer == null ? null : transfer.records(),
        transfer == null ? null : transfer.octets(),
        transfer == null ? null : transfer.millis(),
        state.serials().encode(),
        signing == null ? null : signing.sealed(),
        upstream == null ? null : upstream.value(),
        state.shape());
  }

  @Nullable SavedState find(String zone) throws SQLException {
    return database.first(
        """
        SELECT catalog, member_label, last_good, expires, paused, fingerprint, transfer_from,
          transfer_incremental, transfer_at, transfer_records, transfer_octets, transfer_millis,
          member_group, serials, shape, signing_keys, upstream_serial
        FROM zones WHERE zone = ?""",
        row ->
            new SavedState(
                instant(row, 3),
                instant(row, 4),
                row.getBoolean(5),
                row.getBytes(6),
                transfer(row),
                row.getString(1) == null ? null : owner(row),
                UsedSerials.decode(row.getBytes(14)),
                row.getString(15),
                signing(row)),
        zone);
  }

  Set<Name> zones() throws SQLException {
    return new HashSet<>(
        database.list("SELECT zone FROM zones", row -> Name.parse(row.getString(1))));
  }

  Map<Name, Ownership> catalogMembers() throws SQLException {
    Map<Name, Ownership> members = new HashMap<>();
    database
        .list(
            "SELECT catalog, member_label, zone, member_group FROM zones WHERE catalog IS NOT NULL",
            row -> Map.entry(Name.parse(row.getString(3)), owner(row)))
        .forEach(member -> members.put(member.getKey(), member.getValue()));
    return members;
  }

  List<Name> uncheckedSince(Instant time) throws SQLException {
    return database.list(
        "SELECT zone FROM zones WHERE coalesce(last_good, 0) < ?",
        row -> Name.parse(row.getString(1)),
        time.toEpochMilli());
  }

  void delete(String zone) throws SQLException {
    database.update("DELETE FROM zones WHERE zone = ?", zone);
  }

  private static @Nullable SavedSigning signing(ResultSet row) throws SQLException {
    String sealed = row.getString("signing_keys");
    return sealed == null
        ? null
        : SavedSigning.unseal(
            sealed,
            row.getObject("upstream_serial") == null
                ? null
                : new Serial(row.getLong("upstream_serial")));
  }

  private static Ownership owner(ResultSet row) throws SQLException {
    return new Ownership(
        Name.parse(row.getString(1)), row.getString(2), row.getString("member_group"));
  }

  private static @Nullable TransferSummary transfer(ResultSet row) throws SQLException {
    String from = row.getString(7);
    return from == null
        ? null
        : new TransferSummary(
            row.getBoolean(8),
            from,
            Instant.ofEpochMilli(row.getLong(9)),
            row.getInt(10),
            row.getLong(11),
            row.getLong(12));
  }

  private static @Nullable Long millis(@Nullable Instant time) {
    return time == null ? null : time.toEpochMilli();
  }

  private static @Nullable Instant instant(ResultSet row, int column) throws SQLException {
    long millis = row.getLong(column);
    return row.wasNull() ? null : Instant.ofEpochMilli(millis);
  }
}
