package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.zoneferry.zonefile.ZoneFolder.ORIGIN;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RdataLayout;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

class RecordTextTest {
  private final String sample;
  private final List<ResourceRecord> everyType;

  RecordTextTest() throws IOException {
    sample = ZoneFolder.everyType();
    everyType = RecordText.parse(sample, ORIGIN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "AAAA 2001:db8::1:0:0:1",
        "AAAA 1:0:2:3:4:5:6:7",
        "AAAA ::",
        "AAAA 1::",
        "MX 10 a\\.b.example.",
        "TXT \"a\\\"b\" \"\\000\"",
        "LOC 52 22 23.001 N 4 53 32.999 W -2.05m 1m 10000m 10m",
        "RRSIG A 13 2 300 21060207062815 19700101000000 7 example. AQID",
        "NSEC3 1 1 0 - 0123456789ABCDEFGHIJKLMNOPQRSTUV A TYPE11 CAA",
        "HTTPS 1 . alpn=h2,h3 port=443 ipv6hint=2001:db8::1 key7=\"/q\"",
        "TYPE7 \\# 1 00"
      })
  void usualTextIsPrintedAsItWasWritten(String typeAndData) {
    String line = "a.example. 300 IN " + typeAndData;
    ResourceRecord record = RecordText.parse(line, ORIGIN).get(0);
    assertThat(RecordText.format(record)).isEqualTo(line);
    assertThat(RecordText.formatData(record)).isEqualTo(typeAndData.split(" ", 2)[1]);
  }

  @Test
  void textCannotIncludeFiles() {
    assertThatThrownBy(() -> RecordText.parse("\n$INCLUDE other", ORIGIN))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("line 2: $INCLUDE cannot be used here");
  }

  @Property(seed = "1", tries = 200)
  void anyOwnerReadsBack(@ForAll @Size(min = 1, max = 63) byte[] label) {
    Name name = ORIGIN.child(label);
    ResourceRecord record = new ResourceRecord(name, Type.CNAME, 5, name.wire());
    assertReadsBack(record);
    assertThat(RecordText.format(record)).doesNotContain("\\#");
  }

  @Property(seed = "2", tries = 60)
  void anyDataThatAZoneCanHoldReadsBack(@ForAll long seed) {
    Random random = new Random(seed);
    for (ResourceRecord record : everyType) {
      byte[] rdata = damage(record.rdata(), random);
      if (RdataLayout.of(record.type()).fits(rdata, 0, rdata.length)) {
        assertReadsBack(
            new ResourceRecord(
                record.owner(), record.type(), random.nextInt(Integer.MAX_VALUE), rdata));
      }
    }
  }

  @Property(seed = "3", tries = 60)
  void damagedTextGivesAnErrorOrDataThatFits(@ForAll long seed) {
    Random random = new Random(seed);
    for (String line : sample.lines().filter(text -> !text.startsWith("$GENERATE")).toList()) {
      ZoneReader reader =
          new ZoneReader(
              ORIGIN,
              MasterFile.Options.DEFAULTS,
              record ->
                  assertThat(
                          RdataLayout.of(record.type())
                              .fits(record.rdata(), 0, record.rdataLength()))
                      .isTrue());
      reader.readText(new String(damage(line.getBytes(UTF_8), random), ISO_8859_1));
      assertThat(reader.errors())
          .noneMatch(error -> error.toString().chars().anyMatch(Character::isISOControl));
    }
  }

  private static byte[] damage(byte[] bytes, Random random) {
    byte[] damaged =
        Arrays.copyOf(
            bytes, random.nextInt(4) == 0 ? random.nextInt(bytes.length + 3) : bytes.length);
    if (damaged.length > 0) {
      damaged[random.nextInt(damaged.length)] =
          (byte)
              (random.nextBoolean()
                  ? random.nextInt(256)
                  : "\0\1 \\\"().=,-09".charAt(random.nextInt(13)));
    }
    return damaged;
  }

  private static void assertReadsBack(ResourceRecord record) {
    String text = RecordText.format(record);
    assertThat(text).matches("[ -~]+");
    assertThat(RecordText.parse(text, Name.ROOT)).containsExactly(record);
  }
}
