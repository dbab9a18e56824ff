package org.zoneferry.transfer;

import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.Type;

/** Tells a secondary of a new version (RFC 1996), and yields the serial it acknowledged. */
public final class Notification extends Exchange<Serial> {
  private final ResourceRecord soa;

  public Notification(ResourceRecord soa, @Nullable TsigKey key, InstantSource clock) {
    super(soa.owner(), key, clock);
    this.soa = soa;
  }

  @Override
  public Serial result() {
    return Soa.of(soa).serial();
  }

  @Override
  public String description() {
    return "the NOTIFY";
  }

  @Override
  int opcode() {
    return Header.NOTIFY;
  }

  @Override
  int type() {
    return Type.SOA;
  }

  @Override
  public boolean hasOptions() {
    return false;
  }

  @Override
  void writeRecords(MessageWriter writer) {
    writer.writeRecord(soa);
    writer.commit(Section.ANSWER);
  }

  @Override
  Progress read(Message message) {
    return Progress.DONE;
  }
}
