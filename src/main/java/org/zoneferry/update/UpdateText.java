package org.zoneferry.update;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Zone;
import org.zoneferry.zonefile.RecordText;

/** Reads the parts of an operator's update, in master-file syntax. */
public final class UpdateText {
  /** Stands for the TTL of a record that gives none. */
  private static final int NO_TTL = Integer.MAX_VALUE;

  private static final Pattern NAME_AND_TYPE =
      Pattern.compile("(\\S+)(?:\\s+(?:[0-9]\\S*\\s+)?(?:(?i:IN)\\s+)?(\\S+))?");

  private UpdateText() {}

  /** Without a TTL it takes that of its RRset, or else the SOA's. */
  public static Update.Step addition(String text, Zone zone, @Nullable Duration lifetime) {
    ResourceRecord record = record(text, zone.origin());
    boolean keepsTtl = record.ttl() == NO_TTL;
    int ttl = keepsTtl ? zone.soaRecord().ttl() : record.ttl();
    return new Update.Add(
        new ResourceRecord(record.owner(), record.type(), ttl, record.rdata()), keepsTtl, lifetime);
  }

  /** {@code NAME [TYPE [DATA]]}; a TTL and a class may stand before the type. */
  public static Update.Step deletion(String text, Name origin) {
    Matcher parts = NAME_AND_TYPE.matcher(text.strip());
    if (!parts.matches()) {
      return new Update.DeleteRecord(record(text, origin));
    }
    Name name = record(parts.group(1) + " TXT -", origin).owner();
    String word = requireNonNullElse(parts.group(2), "ANY");
    int type = Type.parse(word).orElse(0);
    if (type != Type.ANY && !Type.isData(type)) {
      throw new IllegalArgumentException("\"" + word + "\" is not a record type");
    }
    return type == Type.ANY
        ? new Update.DeleteName(name, any -> true)
        : new Update.DeleteSet(name, type);
  }

  private static ResourceRecord record(String text, Name origin) {
    if (text.strip().startsWith("$") || text.strip().lines().count() != 1) {
      throw new IllegalArgumentException("give one record on one line, without directives");
    }
    List<ResourceRecord> records;
    try {
      records = RecordText.parse("$TTL " + NO_TTL + "\n" + text.strip(), origin);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          text + ": " + String.valueOf(e.getMessage()).replaceFirst("^line \\d+: ", ""), e);
    }
    if (records.isEmpty() || !RecordText.isWellFormed(records.get(0))) {
      throw new IllegalArgumentException(text + " is not a well-formed record");
    }
    Name owner = records.get(0).owner();
    String twice = origin.toString().repeat(2);
    if (!owner.isWithin(origin)) {
      throw new IllegalArgumentException(owner + " is outside the zone");
    }
    if (!origin.isRoot()
        && ("." + owner.toLowerCase()).endsWith("." + twice)
        && !text.strip().split("\\s", 2)[0].endsWith(".")) {
      throw new IllegalArgumentException(text + " means " + owner + ": end a full name with a dot");
    }
    return records.get(0);
  }
}
