package org.zoneferry.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Requester;
import org.zoneferry.historic.Ien61Block;
import org.zoneferry.historic.Ien61Names;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;
import org.zoneferry.zonefile.RecordText;

/** IEN 61 blocks. Few inputs have a good checksum, so each is also tried as a name. */
final class Ien61Target implements FuzzTarget {
  private static final Name ORIGIN = Name.parse("example.com");
  private final Ien61Names names;

  Ien61Target() {
    Catalog catalog = new Catalog();
    Zone zone =
        ZoneRecords.build(ORIGIN, RecordText.parse(TestServer.zone(1, "isib A 10.3.0.52"), ORIGIN));
    catalog.put(ORIGIN, new Catalog.Served(zone, null, false));
    names = new Ien61Names(catalog);
  }

  @Override
  public List<byte[]> corpus() {
    return Stream.of("!ARPA!ISIB", "isi", "!ARPA!#196660", "a.b")
        .map(name -> name.getBytes(US_ASCII))
        .flatMap(name -> Stream.of(name, asking(name).toWire()))
        .toList();
  }

  @Override
  public void check(byte[] input) {
    Ien61Block parsed = Ien61Block.parse(input);
    Ien61Block request =
        parsed != null ? parsed : asking(Arrays.copyOf(input, Math.min(input.length, 255)));
    Ien61Block reply = names.reply(request, Map.of("ARPA", ORIGIN), new Requester());
    if (reply != null) {
      assertThat(reply.toWire().length).isLessThan(request.toWire().length + Ien61Names.MAX_REPLY);
      assertThat(Ien61Block.parse(reply.toWire()).items())
          .hasSizeGreaterThan(request.items().size());
    }
  }

  private static Ien61Block asking(byte[] name) {
    return new Ien61Block(7, List.of(new Ien61Block.Item(Ien61Block.NAME, name)));
  }
}
