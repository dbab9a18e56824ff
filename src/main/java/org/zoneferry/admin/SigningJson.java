package org.zoneferry.admin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.zoneferry.dns.Name;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.sign.keys.Outlook;

/** The JSON form of a zone's keys, without their private parts. */
final class SigningJson {
  private SigningJson() {}

  static void write(Json json, ZoneStatus zone) throws IOException {
    Keychain keys = requireNonNull(zone.zone().copy().keys());
    Outlook last = zone.zone().remarks().outlook();
    Outlook outlook = last != null && last.isOf(keys) ? last : null;
    json.put("step", keys.step().label());
    json.put("waiting", outlook == null ? null : outlook.describe());
    json.put("waiting_for", outlook == null ? List.of() : outlook.from());
    json.put("waiting_until", outlook == null ? null : outlook.until());
    json.put("alarms", last == null ? List.of() : last.alarms());
    json.put("ds", keys.those(keys::isOffered).stream().map(key -> ds(zone.name(), key)).toList());
    json.objects(
        "keys",
        keys.keys(),
        (fields, held) -> {
          fields.put("tag", held.key().tag());
          fields.put("role", word(held.role()));
          fields.put("algorithm", word(held.key().algorithm()));
          fields.put("state", word(held.standing()));
          fields.put("created", held.since());
          fields.put("published", keys.isPublished(held));
          fields.put("signs_keys", keys.signsKeys(held));
          fields.put("signs_zone", keys.signsZone(held));
        });
  }

  private static String ds(Name zone, SigningKey key) {
    byte[] rdata = key.ds(zone);
    return zone
        + " IN DS "
        + key.tag()
        + " "
        + rdata[2]
        + " "
        + rdata[3]
        + " "
        + HexFormat.of().withUpperCase().formatHex(rdata, 4, rdata.length);
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
