package org.zoneferry.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.Wire;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.PeerException;
import org.zoneferry.transfer.Received;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;
import org.zoneferry.zone.ZoneEditor;
import org.zoneferry.zone.ZoneTooLargeException;
import org.zoneferry.zonefile.MasterFileWriter;
import org.zoneferry.zonefile.RecordText;

/**
 * Any TCP stream is refused with a reason, or gives a zone that can be stored, printed and queried.
 * The stream is read as the response to an AXFR, and again as that to an IXFR.
 */
final class TransferTarget implements FuzzTarget {
  private static final InstantSource CLOCK = InstantSource.fixed(Instant.EPOCH);
  private static final SizeLimit LIMIT = new SizeLimit(2000, 1 << 20);
  private static final Zone OURS = SampleZones.NSEC3;
  private static final Name ORIGIN = OURS.origin();

  private final Catalog catalog = new Catalog();
  private final Responder responder = Wire.responder(catalog, CLOCK, Map.of());

  @Override
  public List<byte[]> corpus() {
    List<ResourceRecord> more =
        RecordText.parse(
            """
        $TTL 60
        *.new MX 1 www
        n NAPTR 1 1 "u" "sip" "" www
        h HTTPS 1 www alpn=h2
        d DNAME @
        c CNAME x.d
        u TYPE65280 \\# 0
        @ NSEC c A
        """,
            ORIGIN);
    Zone next = OURS.withSerial(new Serial(8));
    Zone last = OURS.withSerial(new Serial(9));
    Delta first =
        new Delta(
            OURS.soaRecord(), OURS.records(ORIGIN.child("www"), Type.AAAA), next.soaRecord(), more);
    Delta second = new Delta(next.soaRecord(), more.subList(0, 2), last.soaRecord(), List.of());
    List<ResourceRecord> small = new ArrayList<>(next.apex().records());
    small.addAll(more);
    return List.of(
        stream(next, List.of()),
        stream(ZoneRecords.build(ORIGIN, small), List.of()),
        stream(next, List.of(first)),
        stream(last, List.of(first, second)));
  }

  @Override
  public void check(byte[] input) throws IOException, WireFormatException {
    for (IncomingTransfer transfer :
        List.of(IncomingTransfer.full(ORIGIN, null, LIMIT, null, CLOCK), incremental())) {
      Wire.request(transfer);
      Zone zone = receive(messages(input), transfer);
      if (zone != null) {
        assertThat(ZoneRecords.of(Zone.fromSnapshot(ORIGIN, zone.snapshot())))
            .isEqualTo(ZoneRecords.of(zone));
        assertThat(ZoneRecords.of(ZoneRecords.apply(OURS, ZoneDiff.between(OURS, zone))))
            .isEqualTo(ZoneRecords.of(zone));
        MasterFileWriter.write(zone, Writer.nullWriter());
        query(zone);
      }
    }
  }

  /** Null if the stream was refused, or brought nothing. */
  private static Zone receive(List<byte[]> messages, IncomingTransfer transfer) {
    try {
      Received received = Wire.deliver(messages, transfer) ? transfer.result().received() : null;
      if (received instanceof Received.Deltas changes) {
        ZoneEditor editor = new ZoneEditor(OURS);
        for (Delta delta : changes.deltas()) {
          editor.apply(delta);
        }
        assertThat(ZoneRecords.of(ZoneRecords.apply(editor.result(), editor.netChange().inverse())))
            .isEqualTo(ZoneRecords.of(OURS));
        return editor.result();
      }
      return received instanceof Received.WholeZone whole ? whole.builder().build() : null;
    } catch (PeerException | InvalidZoneException | ZoneTooLargeException refused) {
      assertThat(refused.getMessage()).isNotBlank();
      return null;
    }
  }

  private void query(Zone zone) throws WireFormatException {
    catalog.put(ORIGIN, new Catalog.Served(zone, null, false));
    MessageWriter query = new MessageWriter();
    for (Node node : zone.nodes()) {
      Name name = node.name();
      for (Name asked :
          name.length() < Name.MAX_LENGTH - 1 ? List.of(name, name.child("x")) : List.of(name)) {
        query.begin(Wire.ID, 0, Edns.UDP_SIZE);
        query.writeQuestion(
            asked.wire(),
            0,
            asked.length(),
            node.hasRecords() ? node.type(node.first()) : Type.A,
            DnsClass.IN);
        query.commit(Section.QUESTION);
        query.writeOpt(Rcode.NOERROR, true, new byte[0], 0);
        assertThat(Wire.ask(responder, Wire.bytes(query), Ports.LOOPBACK, Transport.UDP))
            .isEqualTo(Responder.Done.SEND);
        Message.parse(responder.response().bytes(), responder.response().length());
      }
    }
  }

  private static IncomingTransfer incremental() {
    return IncomingTransfer.incremental(OURS, LIMIT, null, CLOCK);
  }

  /** A length that passes the end takes what is left, so that fewer mutations die at the frame. */
  private static List<byte[]> messages(byte[] stream) {
    List<byte[]> messages = new ArrayList<>();
    ByteBuffer in = ByteBuffer.wrap(stream);
    while (in.remaining() >= Short.BYTES) {
      byte[] message = new byte[Math.min(in.getChar(), in.remaining())];
      in.get(message);
      messages.add(message);
    }
    return messages;
  }

  private byte[] stream(Zone zone, List<Delta> deltas) {
    ByteBuffer stream = ByteBuffer.allocate(Header.MAX_MESSAGE_LENGTH);
    Wire.answer(incremental(), responder, zone, deltas)
        .forEach(message -> stream.putChar((char) message.length).put(message));
    return Arrays.copyOf(stream.array(), stream.position());
  }
}
