package org.zoneferry.transfer;

import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireReader;

/** Asks a server of the parent zone for a zone's DS records. */
public final class DsQuery extends Exchange<List<ResourceRecord>> {
  private final List<ResourceRecord> records = new ArrayList<>();

  public DsQuery(Name zone, @Nullable TsigKey key, InstantSource clock) {
    super(zone, key, clock);
  }

  @Override
  public boolean hasOptions() {
    return false;
  }

  @Override
  public List<ResourceRecord> result() {
    return records;
  }

  @Override
  public String description() {
    return "the DS query";
  }

  @Override
  int type() {
    return Type.DS;
  }

  @Override
  Progress read(Message message) throws PeerException, WireFormatException {
    if (!message.has(Header.AA) || message.has(Header.TC)) {
      throw new PeerException("gave no authoritative answer: check that it serves the parent zone");
    }
    WireReader answers = message.answers();
    RecordBuffer record = new RecordBuffer();
    for (int i = message.count(Section.ANSWER); i > 0; i--) {
      answers.readRecord(record);
      if (record.type() == Type.DS && zone.matches(record.owner(), 0, record.ownerLength())) {
        records.add(record.toRecord());
      }
    }
    return Progress.DONE;
  }
}
