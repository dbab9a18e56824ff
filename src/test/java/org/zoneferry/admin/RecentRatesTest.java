package org.zoneferry.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.zoneferry.answer.AnswerPolicy;
import org.zoneferry.answer.QueryCounts;
import org.zoneferry.answer.Responder;
import org.zoneferry.answer.ServerCookies;
import org.zoneferry.answer.Transport;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Wire;
import org.zoneferry.zone.Catalog;

/** What is remembered of the recent past stays small, however long or wide the traffic. */
class RecentRatesTest {
  private static final byte[] QUERY = Dig.query("example.org", "A").toWire();

  private final QueryCounts counts = new QueryCounts();
  private final AnswerPolicy policy =
      new AnswerPolicy(Map.of(), null, ServerCookies.random(), null);
  private final Responder responder =
      new Responder(new Catalog(), () -> policy, InstantSource.system(), counts, null);
  private long nanos;
  private final RecentRates rates = new RecentRates(counts, () -> nanos);

  @Test
  void keepsAQuarterOfAnHour() throws UnknownHostException {
    ask(1);
    passMinutes(15);
    ask(1);
    ask(1);
    assertThat(rates.intervals())
        .startsWith(new RecentRates.Interval(5000, 1, 1))
        .endsWith(new RecentRates.Interval(0, 2, 2));
    passMinutes(1);
    assertThat(rates.intervals()).hasSize(181).startsWith(new RecentRates.Interval(5000, 0, 0));
  }

  @Test
  void aBusyClientStandsOutFromACrowd() throws UnknownHostException {
    Random random = new Random(3);
    for (int i = 0; i < 200_000; i++) {
      ask(i > 100_000 && i % 100 == 0 ? 1 : random.nextInt());
    }
    Map<InetAddress, Long> clients = counts.clients();
    assertThat(clients).hasSizeLessThan(1000);
    assertThat(clients.remove(address(1))).isBetween(900L, 999L);
    assertThat(clients.values()).allMatch(count -> count == 1);
  }

  @Test
  void aClientIsForgottenAfterTenMinutesAtMost() throws UnknownHostException {
    ask(1);
    passMinutes(5);
    ask(2);
    assertThat(counts.clients()).isEqualTo(Map.of(address(1), 1L, address(2), 1L));
    passMinutes(5);
    assertThat(counts.clients()).containsOnlyKeys(address(2));
    passMinutes(10);
    assertThat(counts.clients()).isEmpty();
    ask(3);
    assertThat(counts.clients()).containsOnlyKeys(address(3));
  }

  private void passMinutes(int minutes) {
    for (int i = 0; i < 12 * minutes; i++) {
      nanos += RecentRates.INTERVAL.toNanos();
      rates.tick();
    }
  }

  private void ask(int client) throws UnknownHostException {
    Wire.ask(responder, QUERY, address(client), Transport.UDP);
  }

  private static InetAddress address(int number) throws UnknownHostException {
    return InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(number).array());
  }
}
