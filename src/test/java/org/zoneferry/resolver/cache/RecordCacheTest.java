package org.zoneferry.resolver.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Type;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;

class RecordCacheTest {
  private static final int SIZE = 256 << 10;
  private final AtomicLong nanos = new AtomicLong();
  private final RecordCache cache = new RecordCache(SIZE, nanos::get);

  @Test
  void ttlsCountDownAndEnd() {
    Question question = put("www.example");
    nanos.addAndGet(Duration.ofSeconds(100).toNanos());
    assertThat(cache.link(question).ttl()).isEqualTo(200);
    nanos.addAndGet(Duration.ofSeconds(200).toNanos());
    assertThat(cache.link(question)).isNull();
  }

  @Test
  void aMissingNameIsMissingForEveryTypeAsLongAsTheSoaSays() {
    Name name = Dig.name("nope.example");
    Record soa = new SOARecord(Dig.name("example"), DClass.IN, 300, name, name, 1, 1, 1, 1, 60);
    cache.put(
        new Question(name, Type.A),
        Link.of(Rcode.NXDOMAIN, List.of(), List.of(soa), null).with(Link.Trust.INSECURE));
    assertThat(cache.link(new Question(name, Type.MX)).ttl()).isEqualTo(60);
  }

  @Test
  void itStaysWithinItsSize() {
    IntStream.range(0, 10_000).forEach(n -> put("n" + n + ".example"));
    assertThat(cache.octets()).isBetween(SIZE / 2L, (long) SIZE);
    assertThat(cache.size()).isLessThan(1000);
  }

  private Question put(String name) {
    Question question = new Question(Dig.name(name), Type.A);
    cache.put(
        question,
        Link.of(
            Rcode.NOERROR,
            List.of(new ARecord(question.name(), DClass.IN, 300, Ports.LOOPBACK)),
            List.of(),
            null));
    return question;
  }
}
