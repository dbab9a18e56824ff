package org.zoneferry.answer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.ExtendedFlags;
import org.zoneferry.dns.Name;
import org.zoneferry.fuzz.SampleZones;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.Wire;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;

class LookaheadTest {
  private static final int BATCH = 64;
  private static final List<Zone> ZONES =
      List.of(SampleZones.PLAIN, SampleZones.NSEC, SampleZones.NSEC3);

  private final Random random = new Random(5);
  private final Catalog catalog = new Catalog();

  @Test
  void noAnswerDependsOnItAndNoRequestUpsetsIt() {
    ZONES.forEach(zone -> catalog.put(zone.origin(), new Catalog.Served(zone, null, false)));
    Responder plain = Wire.responder(catalog, InstantSource.system(), Map.of());
    Responder looking = Wire.responder(catalog, InstantSource.system(), Map.of());
    Lookahead lookahead = looking.newLookahead(BATCH);
    for (int round = 0; round < 300; round++) {
      catalog.put(Name.parse("z" + round + ".test"), Catalog.Unavailable.EMPTY);
      List<byte[]> batch = new ArrayList<>();
      for (int i = 0; i < BATCH; i++) {
        byte[] request = request();
        int length = Math.min(request.length, Lookahead.OCTETS);
        System.arraycopy(request, 0, lookahead.bytes(), lookahead.nextAt(), length);
        lookahead.add(length);
        batch.add(request);
      }
      lookahead.fetch();
      for (byte[] request : batch) {
        assertThat(answer(looking, request)).isEqualTo(answer(plain, request));
      }
    }
  }

  private byte[] request() {
    String longLabels = ("x".repeat(1 + random.nextInt(63)) + ".").repeat(random.nextInt(4));
    String name =
        (random.nextInt(4) == 0 ? longLabels : "")
            + SampleZones.OWNERS.get(random.nextInt(SampleZones.OWNERS.size()))
            + ZONES.get(random.nextInt(ZONES.size())).origin();
    byte[] wire = Dig.withEdns(Dig.query(name, "A"), ExtendedFlags.DO).toWire();
    if (random.nextInt(3) == 0) {
      wire[random.nextInt(wire.length)] = (byte) random.nextInt();
    }
    return random.nextInt(10) == 0 ? Arrays.copyOf(wire, random.nextInt(400)) : wire;
  }

  private static byte[] answer(Responder responder, byte[] request) {
    return Wire.ask(responder, request, Ports.LOOPBACK, Transport.UDP) == Responder.Done.SEND
        ? Wire.bytes(responder.response())
        : null;
  }
}
