package org.zoneferry.endurance;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TXTRecord;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.TestServer;

/**
 * A zone whose records follow from its serial, so that any copy can be checked on its own. Each
 * serial rewrites one host in {@link #PERIOD}.
 *
 * @param padding how many strings of 250 octets each record carries besides its stamp
 */
record RollingZone(String name, int hosts, int padding) {
  static final int PERIOD = 50;
  static final long FIRST_SERIAL = 100;

  String file() {
    return name + ".zone";
  }

  void writeTo(TestServer server, long serial) {
    String filler = (" " + "x".repeat(250)).repeat(padding);
    server.write(
        file(),
        TestServer.zone(
            serial,
            IntStream.range(0, hosts)
                .mapToObj(host -> "h" + host + " TXT " + stamp(host, serial) + filler)
                .toArray(String[]::new)));
  }

  /** Transfers the zone, checks that it is exactly one version, and returns that one's serial. */
  long assertWholeAt(TestServer server) {
    List<Record> records = server.dig.axfr(name, null);
    long serial = ((SOARecord) records.get(0)).getSerial();
    Set<Integer> seen = new HashSet<>();
    for (Record record : records) {
      if (record instanceof TXTRecord text) {
        int host = Integer.parseInt(text.getName().getLabelString(0).substring(1));
        assertThat(stampOf(text))
            .as("%s in serial %d", text.getName(), serial)
            .isEqualTo(stamp(host, serial));
        assertThat(text.getStringsAsByteArrays()).hasSize(1 + padding);
        seen.add(host);
      }
    }
    assertThat(seen.size()).as("hosts in serial %d", serial).isEqualTo(hosts);
    assertThat(records.size()).as("records in serial %d", serial).isEqualTo(hosts + 2);
    return serial;
  }

  void assertAnswers(int host, long serial, Function<Message, Message> transport) {
    List<Record> answer =
        transport.apply(Dig.query("h" + host + "." + name, "TXT")).getSection(Section.ANSWER);
    assertThat(answer).hasSize(1);
    assertThat(stampOf((TXTRecord) answer.get(0))).isEqualTo(stamp(host, serial));
  }

  /** The serial that last rewrote a host. */
  private static long stamp(int host, long serial) {
    return serial - (serial + host) % PERIOD;
  }

  private static long stampOf(TXTRecord record) {
    return Long.parseLong(new String(record.getStringsAsByteArrays().get(0), US_ASCII));
  }
}
