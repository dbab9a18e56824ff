package org.zoneferry.update;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireReader;
import org.zoneferry.zonefile.RecordText;

/** Reads an UPDATE message, and checks its form (RFC 2136 sections 3.2 and 3.4.1). */
public final class UpdateMessage {
  private final Name zone;
  private final WireReader reader;
  private final RecordBuffer buffer = new RecordBuffer();

  private record Entry(ResourceRecord record, int dnsClass) {
    boolean isBare() {
      return record.ttl() == 0 && record.rdata().length == 0;
    }
  }

  private UpdateMessage(Message message) {
    zone = message.name();
    reader = message.answers();
  }

  /** The message must have one entry in its zone section. */
  public static Update parse(Message message, String author) throws UpdateRefused {
    UpdateMessage parser = new UpdateMessage(message);
    List<Update.Prerequisite> prerequisites = parser.prerequisites(message.count(Section.ANSWER));
    List<Update.Step> steps = new ArrayList<>();
    for (int i = message.count(Section.AUTHORITY); i > 0; i--) {
      steps.add(step(parser.next()));
    }
    return new Update(author, prerequisites, steps);
  }

  /** Those that depend on data come last, as in section 3.2.5. */
  private List<Update.Prerequisite> prerequisites(int count) throws UpdateRefused {
    List<Update.Prerequisite> all = new ArrayList<>();
    Map<Map.Entry<Name, Integer>, List<ResourceRecord>> sets = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      Entry entry = next();
      ResourceRecord record = entry.record;
      boolean wanted = entry.dnsClass == DnsClass.ANY;
      if (entry.dnsClass == DnsClass.IN && record.ttl() == 0 && Type.isData(record.type())) {
        sets.computeIfAbsent(Map.entry(record.owner(), record.type()), first -> new ArrayList<>())
            .add(wellFormed(record));
      } else if (entry.isBare() && (wanted || entry.dnsClass == DnsClass.NONE)) {
        all.add(
            record.type() == Type.ANY
                ? new Update.NameInUse(record.owner(), wanted)
                : new Update.SetExists(record.owner(), record.type(), wanted));
      } else {
        throw malformed(record, "is no prerequisite: check its class, TTL and data");
      }
    }
    sets.values().forEach(records -> all.add(new Update.SetIs(records)));
    return all;
  }

  private static Update.Step step(Entry entry) throws UpdateRefused {
    ResourceRecord record = entry.record;
    boolean data = Type.isData(record.type());
    if (entry.dnsClass == DnsClass.IN && data) {
      int ttl = Math.max(0, record.ttl()); // RFC 2181 section 8
      ResourceRecord added = new ResourceRecord(record.owner(), record.type(), ttl, record.rdata());
      return new Update.Add(wellFormed(added), false, null);
    }
    if (entry.dnsClass == DnsClass.ANY && entry.isBare() && (data || record.type() == Type.ANY)) {
      return data
          ? new Update.DeleteSet(record.owner(), record.type())
          : new Update.DeleteName(record.owner(), type -> true);
    }
    if (entry.dnsClass == DnsClass.NONE && record.ttl() == 0 && data) {
      return new Update.DeleteRecord(wellFormed(record));
    }
    throw malformed(record, "is no addition or deletion: check its class, type, TTL and data");
  }

  private Entry next() throws UpdateRefused {
    try {
      int dnsClass = reader.readUpdateEntry(buffer);
      ResourceRecord record = buffer.toRecord();
      if (!record.owner().isWithin(zone)) {
        throw new UpdateRefused(Rcode.NOTZONE, record.owner() + " is outside the zone");
      }
      return new Entry(record, dnsClass);
    } catch (WireFormatException e) {
      throw new UpdateRefused(Rcode.FORMERR, requireNonNull(e.getMessage()));
    }
  }

  /** One malformed record would make other servers refuse the zone's transfers. */
  private static ResourceRecord wellFormed(ResourceRecord record) throws UpdateRefused {
    if (!RecordText.isWellFormed(record)) {
      throw malformed(record, "has malformed data");
    }
    return record;
  }

  private static UpdateRefused malformed(ResourceRecord record, String what) {
    return new UpdateRefused(
        Rcode.FORMERR, record.owner() + " " + Type.toText(record.type()) + " " + what);
  }
}
