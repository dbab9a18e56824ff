package org.zoneferry.properties;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.zoneferry.answer.Responder;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.TsigAlgorithm;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireReader;
import org.zoneferry.properties.Generators.Step;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Wire;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.transfer.IncomingTransfer;
import org.zoneferry.transfer.Received;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;

@AddLifecycleHook(Seeded.class)
class WireRoundTripTest {
  private static final InstantSource CLOCK = InstantSource.fixed(Instant.EPOCH);
  private static final TsigKey KEY =
      new TsigKey(
          Name.parse("key"), TsigAlgorithm.parse("hmac-sha256").orElseThrow(), new byte[32]);

  private final Responder responder = Wire.responder(new Catalog(), CLOCK, Map.of(KEY.name(), KEY));

  /** With records long enough to spread a transfer over many messages. */
  @Provide
  Arbitrary<List<Step>> histories() {
    return Generators.histories(20_000);
  }

  @Property
  void aMessageHoldsExactlyTheRecordsThatFitted(
      @ForAll("histories") List<Step> steps, @ForAll @IntRange(min = 12, max = 65535) int limit)
      throws Exception {
    MessageWriter writer = new MessageWriter();
    writer.begin(Wire.ID, Header.QR, limit);
    List<ResourceRecord> fitted = new ArrayList<>();
    for (Step step : steps) {
      for (ResourceRecord record : step.additions()) {
        writer.writeRecord(record);
        if (writer.commit(Section.ANSWER)) {
          fitted.add(record);
        }
      }
    }

    assertThat(writer.length()).isLessThanOrEqualTo(limit);
    assertThat(read(Wire.bytes(writer))).isEqualTo(fitted);
    assertDnsjavaReads(List.of(Wire.bytes(writer)), fitted);
  }

  @Property
  void recordsWrittenByDnsjavaAreRead(@ForAll("histories") List<Step> steps) throws Exception {
    List<ResourceRecord> records =
        steps.stream()
            .flatMap(step -> step.additions().stream())
            .filter(record -> record.type() != Generators.OPAQUE_TYPE)
            .toList();
    org.xbill.DNS.Message theirs = new org.xbill.DNS.Message(Wire.ID);
    records.forEach(record -> theirs.addRecord(toDnsjava(record), org.xbill.DNS.Section.ANSWER));

    // Its compression ignores letter case.
    assertThat(read(theirs.toWire()))
        .usingElementComparator(
            ResourceRecord.CANONICAL_ORDER.thenComparingInt(ResourceRecord::ttl))
        .isEqualTo(records);
  }

  @Property
  void aFullTransferRebuildsTheZone(@ForAll("histories") List<Step> steps, @ForAll boolean signed)
      throws Exception {
    Model model = new Model();
    Zone zone = model.build();
    for (Step step : steps) {
      zone = (step.fold() ? zone.folded() : zone).apply(model.take(step));
    }
    IncomingTransfer transfer =
        IncomingTransfer.full(Generators.ORIGIN, null, SizeLimit.NONE, signed ? KEY : null, CLOCK);
    List<byte[]> messages = Wire.answer(transfer, responder, zone, List.of());

    assertThat(Wire.deliver(messages, transfer)).isTrue();
    assertThat(
            ZoneRecords.of(((Received.WholeZone) transfer.result().received()).builder().build()))
        .isEqualTo(model.records());
    List<ResourceRecord> sent = new ArrayList<>();
    for (byte[] message : messages) {
      sent.addAll(read(message));
    }
    assertThat(sent).hasSize(model.records().size() + 1);
    assertDnsjavaReads(messages, sent);
  }

  @Property
  void anIncrementalTransferCarriesEveryDelta(
      @ForAll("histories") List<Step> steps, @ForAll boolean signed) throws Exception {
    Model model = new Model();
    Zone first = model.build();
    List<Delta> deltas = steps.stream().map(model::take).toList();
    Zone last = model.build();
    IncomingTransfer transfer =
        IncomingTransfer.incremental(first, SizeLimit.NONE, signed ? KEY : null, CLOCK);
    List<byte[]> messages = Wire.answer(transfer, responder, last, deltas);

    assertThat(Wire.deliver(messages, transfer)).isTrue();
    assertThat(((Received.Deltas) transfer.result().received()).deltas()).isEqualTo(deltas);
    List<ResourceRecord> sequence = new ArrayList<>(List.of(last.soaRecord()));
    deltas.forEach(delta -> sequence.addAll(delta.sequence()));
    sequence.add(last.soaRecord());
    assertDnsjavaReads(messages, sequence);
  }

  private static List<ResourceRecord> read(byte[] bytes) throws WireFormatException {
    Message message = Message.parse(bytes, bytes.length);
    WireReader reader = message.answers();
    RecordBuffer buffer = new RecordBuffer();
    List<ResourceRecord> records = new ArrayList<>();
    for (int i = 0; i < message.count(Section.ANSWER); i++) {
      reader.readRecord(buffer);
      records.add(buffer.toRecord());
    }
    return records;
  }

  private static void assertDnsjavaReads(List<byte[]> messages, List<ResourceRecord> expected) {
    assertThat(
            messages.stream()
                .flatMap(
                    message -> Dig.parse(message).getSection(org.xbill.DNS.Section.ANSWER).stream())
                .toList())
        .isEqualTo(expected.stream().map(WireRoundTripTest::toDnsjava).toList());
  }

  private static org.xbill.DNS.Record toDnsjava(ResourceRecord record) {
    return org.xbill.DNS.Record.newRecord(
        Dig.name(record.owner().toString()),
        record.type(),
        DnsClass.IN,
        record.ttl(),
        record.rdata());
  }
}
