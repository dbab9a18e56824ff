package org.zoneferry.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.xbill.DNS.CookieOption;
import org.xbill.DNS.ExtendedFlags;
import org.xbill.DNS.GenericEDNSOption;
import org.zoneferry.answer.InverseQuery;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.Transport;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.TsigAlgorithm;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.Wire;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.Notification;
import org.zoneferry.transfer.OutgoingTransfer;
import org.zoneferry.transfer.SerialQuery;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;

/** Any request gets silence, or a well-formed response to it that fits its transport. */
final class MessageTarget implements FuzzTarget {
  private static final InstantSource CLOCK = InstantSource.fixed(Instant.EPOCH);
  private static final TsigKey KEY =
      new TsigKey(
          Name.parse("key"), TsigAlgorithm.parse("hmac-sha256").orElseThrow(), new byte[32]);
  private static final List<Zone> ZONES =
      List.of(SampleZones.PLAIN, SampleZones.NSEC, SampleZones.NSEC3);

  private final Catalog catalog = new Catalog();

  /** It is reused, as a query thread's is, so that what one request leaves behind is tested too. */
  private final Responder responder = Wire.responder(catalog, CLOCK, Map.of(KEY.name(), KEY));

  MessageTarget() {
    ZONES.forEach(zone -> catalog.put(zone.origin(), new Catalog.Served(zone, null, false)));
    catalog.put(Name.parse("expired.test"), Catalog.Unavailable.EXPIRED);
  }

  @Override
  public List<byte[]> corpus() {
    List<byte[]> corpus = new ArrayList<>();
    for (Zone zone : ZONES) {
      for (String owner : SampleZones.OWNERS) {
        corpus.add(withId(Dig.query(owner + zone.origin(), "TXT")));
        corpus.add(withId(Dig.withEdns(Dig.query(owner + zone.origin(), "ANY"), ExtendedFlags.DO)));
      }
      corpus.add(Wire.request(new SerialQuery(zone.origin(), KEY, CLOCK)));
      corpus.add(Wire.request(new Notification(zone.soaRecord(), null, CLOCK)));
      corpus.add(
          Wire.request(IncomingTransfer.full(zone.origin(), null, SizeLimit.NONE, KEY, CLOCK)));
      corpus.add(Wire.request(IncomingTransfer.incremental(zone, SizeLimit.NONE, null, CLOCK)));
    }
    corpus.add(
        withId(
            Dig.withEdns(
                Dig.query("safe.nsec.test", "DS"),
                0,
                new CookieOption(new byte[8], new byte[16]),
                new GenericEDNSOption(Edns.ZONEVERSION, new byte[0]))));
    MessageWriter inverse = new MessageWriter();
    inverse.begin(Wire.ID, Header.flagsOf(Header.IQUERY), Edns.UDP_SIZE);
    inverse.writeRecord(new ResourceRecord(Name.ROOT, Type.A, 0, new byte[] {127, 0, 0, 1}));
    inverse.commit(Section.ANSWER);
    corpus.add(Wire.bytes(inverse));
    return corpus;
  }

  @Override
  public void check(byte[] input) throws WireFormatException {
    for (Transport transport : List.of(Transport.UDP, Transport.TCP)) {
      for (byte[] bytes : responses(input, transport)) {
        Message response = Message.parse(bytes, bytes.length);
        assertThat(response.has(Header.QR) && response.id() == Octets.u16(input, 0))
            .as("a response with the request's id")
            .isTrue();
        assertThat(bytes.length)
            .isLessThanOrEqualTo(
                transport == Transport.TCP
                    ? Header.MAX_MESSAGE_LENGTH
                    : responder.request().udpLimit());
        // An inverse query's response repeats the client's own record, whatever that holds.
        if (!response.isSigned()
            && response.opcode() != Header.IQUERY
            && (response.rcode() == Rcode.NOERROR || response.rcode() == Rcode.NXDOMAIN)) {
          Dig.parse(bytes);
        }
      }
    }
  }

  private List<byte[]> responses(byte[] input, Transport transport) {
    Responder.Outcome outcome = Wire.ask(responder, input, Ports.LOOPBACK, transport);
    if (!(outcome instanceof Responder.Deferred deferred)) {
      return outcome == Responder.Done.SEND ? List.of(Wire.bytes(responder.response())) : List.of();
    }
    Reply reply = deferred.request().reply();
    if (reply.request().opcode() == Header.IQUERY) {
      InverseQuery.answer(catalog, deferred.request());
    } else if (reply.request().opcode() == Header.QUERY && transport == Transport.TCP) {
      return Wire.messages(OutgoingTransfer.full(reply, SampleZones.PLAIN));
    } else {
      reply.refuse(Refusal.PROHIBITED);
    }
    return List.of(Wire.bytes(reply.writer()));
  }

  private static byte[] withId(org.xbill.DNS.Message query) {
    query.getHeader().setID(Wire.ID);
    return query.toWire();
  }
}
