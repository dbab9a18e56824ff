package org.zoneferry.properties;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Soa;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;
import org.zoneferry.zonefile.RecordText;

/** A zone as a plain list of records, which shares no logic with the zone tree. */
final class Model {
  private static final List<ResourceRecord> APEX =
      RecordText.parse("@ 60 SOA ns admin 4294967293 1 2 3 4\n@ 60 NS ns.test.", Generators.ORIGIN);

  private ResourceRecord soa = APEX.get(0);
  private final List<ResourceRecord> data = new ArrayList<>(APEX.subList(1, 2));

  Set<ResourceRecord> records() {
    Set<ResourceRecord> records = new LinkedHashSet<>(data);
    records.add(soa);
    return records;
  }

  Zone build() {
    return ZoneRecords.build(Generators.ORIGIN, records());
  }

  /** Makes a change, and returns it as a primary might send it. The first NS record stays. */
  Delta take(Generators.Step step) {
    List<ResourceRecord> removed = new ArrayList<>();
    for (int position : step.removals()) {
      if (data.size() > 1) {
        removed.add(data.remove(1 + position % (data.size() - 1)));
      }
    }
    for (ResourceRecord added : step.additions()) {
      data.replaceAll(
          old ->
              old.owner().equals(added.owner()) && old.type() == added.type()
                  ? new ResourceRecord(old.owner(), old.type(), added.ttl(), old.rdata())
                  : old);
      if (!data.contains(added)) {
        data.add(added);
      }
    }
    ResourceRecord before = soa;
    soa = Soa.withSerial(soa, Soa.of(soa).serial().next());
    return new Delta(before, removed, soa, step.additions());
  }

  /** The owners, and every name between them and the origin. */
  Set<Name> names() {
    Set<Name> names = new HashSet<>();
    for (ResourceRecord record : data) {
      for (Name name = record.owner(); name.isWithin(Generators.ORIGIN); name = name.parent()) {
        names.add(name);
      }
    }
    return names;
  }

  /** The owners of a type, in dnsjava's canonical order. */
  NavigableMap<org.xbill.DNS.Name, Name> chain(int type) {
    NavigableMap<org.xbill.DNS.Name, Name> chain = new TreeMap<>();
    data.stream()
        .filter(record -> record.type() == type)
        .forEach(record -> chain.put(Dig.name(record.owner().toString()), record.owner()));
    return chain;
  }
}
