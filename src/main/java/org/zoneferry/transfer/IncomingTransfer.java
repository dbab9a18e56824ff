package org.zoneferry.transfer;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireReader;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;

/** Requests a zone by AXFR (RFC 5936) or IXFR (RFC 1995). */
public final class IncomingTransfer extends Exchange<IncomingTransfer.Result> {
  private final @Nullable ResourceRecord ixfrFrom;
  private final TransferInterpreter interpreter;

  /** What came, what it cost and, if the peer said, when its copy expires. */
  public record Result(Received received, int records, long octets, @Nullable Expiry expiry) {}

  private IncomingTransfer(
      Name zone,
      @Nullable ResourceRecord ixfrFrom,
      @Nullable Serial toBeat,
      SizeLimit limit,
      @Nullable TsigKey key,
      InstantSource clock) {
    super(zone, key, clock);
    this.ixfrFrom = ixfrFrom;
    interpreter = new TransferInterpreter(zone, toBeat, ixfrFrom != null, limit);
  }

  /** An AXFR. It stops early unless the serial is newer than {@code toBeat}, if that is given. */
  public static IncomingTransfer full(
      Name zone,
      @Nullable Serial toBeat,
      SizeLimit limit,
      @Nullable TsigKey key,
      InstantSource clock) {
    return new IncomingTransfer(zone, null, toBeat, limit, key, clock);
  }

  /** An IXFR, which the peer may answer with the whole zone. */
  public static IncomingTransfer incremental(
      Zone current, SizeLimit limit, @Nullable TsigKey key, InstantSource clock) {
    return new IncomingTransfer(
        current.origin(), current.soaRecord(), current.serial(), limit, key, clock);
  }

  @Override
  public Result result() {
    return new Result(
        requireNonNull(interpreter.outcome()),
        interpreter.records(),
        octets(),
        expiry(interpreter.opening()));
  }

  /** The records so far. */
  public int records() {
    return interpreter.records();
  }

  @Override
  public String description() {
    return "the transfer";
  }

  @Override
  public boolean isTransfer() {
    return true;
  }

  @Override
  int type() {
    return ixfrFrom == null ? Type.AXFR : Type.IXFR;
  }

  @Override
  void writeRecords(MessageWriter writer) {
    if (ixfrFrom != null) {
      writer.writeRecord(ixfrFrom);
      writer.commit(Section.AUTHORITY);
    }
  }

  @Override
  Progress read(Message message) throws PeerException, WireFormatException {
    RecordBuffer record = new RecordBuffer();
    WireReader answers = message.answers();
    int count = message.count(Section.ANSWER);
    if (count == 0 && interpreter.records() == 0) {
      throw new PeerException(
          "answered the transfer without records: check that it serves this zone");
    }
    for (int i = 0; i < count; i++) {
      answers.readRecord(record);
      interpreter.accept(record);
      if (interpreter.outcome() instanceof Received.NothingNewer same) {
        boolean complete =
            count == 1 && ixfrFrom != null && Soa.of(ixfrFrom).serial().equals(same.serial());
        return complete ? Progress.DONE : Progress.ABANDONED;
      }
    }
    return interpreter.outcome() == null ? Progress.AWAITS_MORE : Progress.DONE;
  }
}
