package org.zoneferry.transfer;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireReader;

/** Asks a peer which version of a zone it serves. */
public final class SerialQuery extends Exchange<SerialQuery.Answer> {
  private final boolean wantsExpiry;
  private @Nullable Soa soa;

  /** The peer's serial and, if it said, when its copy expires. */
  public record Answer(Serial serial, @Nullable Expiry expiry) {}

  public SerialQuery(Name zone, @Nullable TsigKey key, InstantSource clock) {
    this(zone, key, clock, true);
  }

  private SerialQuery(Name zone, @Nullable TsigKey key, InstantSource clock, boolean wantsExpiry) {
    super(zone, key, clock);
    this.wantsExpiry = wantsExpiry;
  }

  /** Asks a secondary, whose expiry is of no interest. */
  public static SerialQuery probe(Name zone, @Nullable TsigKey key, InstantSource clock) {
    return new SerialQuery(zone, key, clock, false);
  }

  @Override
  public boolean hasOptions() {
    return wantsExpiry;
  }

  @Override
  public Answer result() {
    return new Answer(requireNonNull(soa).serial(), expiry(soa));
  }

  @Override
  public String description() {
    return "the serial check";
  }

  @Override
  int type() {
    return Type.SOA;
  }

  @Override
  Progress read(Message message) throws PeerException, WireFormatException {
    if (message.has(Header.TC)) {
      throw PeerException.unreachable("truncated its answer over UDP: check its rate limits");
    }
    WireReader answers = message.answers();
    RecordBuffer record = new RecordBuffer();
    for (int i = message.has(Header.AA) ? message.count(Section.ANSWER) : 0; i > 0; i--) {
      answers.readRecord(record);
      if (record.type() == Type.SOA && zone.matches(record.owner(), 0, record.ownerLength())) {
        soa = Soa.endingAt(record.rdata(), record.rdataLength());
        return Progress.DONE;
      }
    }
    throw new PeerException("gave no authoritative SOA: check that it serves this zone");
  }
}
