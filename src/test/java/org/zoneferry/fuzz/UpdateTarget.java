package org.zoneferry.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Record;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.store.UpdateLog;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Wire;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.update.Layer;
import org.zoneferry.update.Merge;
import org.zoneferry.update.ScratchZone;
import org.zoneferry.update.UpdateMessage;
import org.zoneferry.update.UpdateRefused;
import org.zoneferry.zone.Zone;

/**
 * Any UPDATE is refused, or leads to a valid version that its delta and its layer both lead to as
 * well.
 */
final class UpdateTarget implements FuzzTarget {
  private static final Zone ZONE = SampleZones.PLAIN;

  @Override
  public List<byte[]> corpus() {
    List<byte[]> corpus = new ArrayList<>();
    org.xbill.DNS.Name origin = Dig.name(ZONE.origin().toString());
    List<String> data =
        List.of(
            "A 192.0.2.9",
            "CNAME www",
            "NS ns.example.net.",
            "MX 1 mail",
            "TXT a b",
            "SOA ns admin 99 1 2 3 4",
            "SRV 0 0 1 www");
    for (String owner : SampleZones.OWNERS) {
      for (String text : data) {
        org.xbill.DNS.Name name = Dig.name(owner + origin);
        String[] fields = text.split(" ", 2);
        int type = org.xbill.DNS.Type.value(fields[0]);
        org.xbill.DNS.Update update = new org.xbill.DNS.Update(origin);
        try {
          Record record = Record.fromString(name, type, DClass.IN, 60, fields[1], origin);
          update.absent(Dig.name("absent." + origin));
          switch (corpus.size() % 4) {
            case 0 -> update.delete(name);
            case 1 -> update.delete(name, type);
            case 2 -> update.delete(record);
            default -> update.present(origin, org.xbill.DNS.Type.NS);
          }
          update.add(record);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        update.getHeader().setID(Wire.ID);
        corpus.add(update.toWire());
      }
    }
    return corpus;
  }

  @Override
  public void check(byte[] input) {
    ScratchZone scratch =
        new ScratchZone(ZONE, Layer.NONE, type -> type == Type.RRSIG || type == Type.NSEC);
    try {
      Message message = Message.parse(input, input.length);
      if (!message.hasQuestion() || !message.name().equals(ZONE.origin())) {
        return;
      }
      scratch.apply(UpdateMessage.parse(message, "anyone"), Instant.EPOCH);
    } catch (WireFormatException | UpdateRefused refused) {
      assertThat(scratch.result().delta()).as("what a refused update changed").isNull();
      return;
    }
    ScratchZone.Result result = scratch.result();
    UpdateLog log = result.revision().log();
    Zone merged = Merge.of(ZONE, Layer.replay(log == null ? List.of() : log.parts())).zone();
    assertThat(ZoneRecords.of(merged.withSerial(result.zone().serial())))
        .isEqualTo(ZoneRecords.of(result.zone()));
    if (result.delta() != null) {
      assertThat(result.zone().serial().isNewerThan(ZONE.serial())).isTrue();
      assertThat(ZoneRecords.of(ZoneRecords.apply(result.zone(), result.delta().inverse())))
          .isEqualTo(ZoneRecords.of(ZONE));
    }
  }
}
