package org.zoneferry.historic;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class HistoricServicesTest extends ServerTest {
  private final Dig ien61 = new Dig(Ports.free());

  @Test
  void ien61GivesAddressesAndEachKindOfError() {
    start("", "");
    assertThat(translate("!ARPA!ISIB")).containsExactly("2:0a030034");
    assertThat(translate("!arpa!#196660")).containsExactly("2:0a030034");
    assertThat(translate("two")).containsExactly("2:0a000001", "2:0a000002");
    assertThat(translate("!ARPA!NONE")).containsExactly("error 1");
    assertThat(translate("!ARPA!!X")).containsExactly("error 2");
    assertThat(translate("!ARPA!ISI")).containsExactly("error 3", "!ARPA!ISIB");
    assertThat(translate("!DOWN!X")).containsExactly("error 0");
    byte[] damaged = request("ISIB");
    damaged[5] ^= 1;
    assertThat(ien61.udp(damaged, 200)).isNull();
  }

  @Test
  void completionGivesAllNamesOrTheBest() {
    TestServer server = start("allow-inverse: 127.0.0.1\n", "");
    assertThat(complete(server, 2).getSection(Section.ANSWER)).hasSize(2);
    assertThat(Dig.lines(complete(server, 3), Section.ANSWER))
        .containsExactly("b.example.com. A 10.0.0.3");
    server.configure("zones: {name: example.com, file: zone}").must("reload");
    assertThat(complete(server, 2).getRcode()).isEqualTo(Rcode.NOTIMP);
  }

  @Test
  void bothObeyAllowQuery() {
    TestServer server = start("allow-inverse: 127.0.0.1\n", ", allow-query: 127.0.0.77");
    assertThat(translate("ISIB")).containsExactly("error 1");
    assertThat(translate("ISI")).containsExactly("error 1");
    assertThat(complete(server, 2).getSection(Section.ANSWER)).isEmpty();
  }

  @Test
  void bothObeyTheRateLimiter() {
    TestServer server =
        start("allow-inverse: 127.0.0.1\nrate-limit: {responses-per-second: 1, slip: 0}\n", "");
    eventually(() -> assertThat(ien61.udp(request("ISIB"), 10_000)).isNotNull());
    assertThat(IntStream.range(0, 20).anyMatch(n -> ien61.udp(request("ISIB"), 300) == null))
        .isTrue();
    assertThat(
            IntStream.range(0, 20)
                .anyMatch(n -> server.dig.udp(completion(2).toWire(), 300) == null))
        .isTrue();
  }

  @Test
  void mailboxRecordsAreShownInTheirOwnForm() {
    TestServer server = start("", "");
    assertThat(server.must("find", "--value", "isib.example.com"))
        .contains("MB\tisib.example.com.");
    server.write("zone", TestServer.zone(2));
    server.configure("zones: {name: example.com, file: zone}").must("reload");
    assertThat(server.must("diff", "example.com", "1", "2")).contains("IN MB isib.example.com.");
  }

  private TestServer start(String top, String settings) {
    TestServer server = server("historic");
    server.write(
        "zone",
        TestServer.zone(
            1,
            "isib A 10.3.0.52",
            "two A 10.0.0.1",
            "two A 10.0.0.2",
            "b A 10.0.0.3",
            "b.east A 10.0.0.4",
            "box MB isib"));
    return server.start(
        top
            + "ien61: {listen: \"127.0.0.1:%d\", networks: {ARPA: example.com, DOWN: example.org}}\n"
                .formatted(ien61.server().getPort())
            + "zones: [{name: example.org, file: absent}, {name: example.com, file: zone"
            + settings
            + "}]");
  }

  private static byte[] request(String name) {
    return new Ien61Block(7, List.of(new Ien61Block.Item(Ien61Block.NAME, name.getBytes(US_ASCII))))
        .toWire();
  }

  private List<String> translate(String name) {
    return Ien61Block.parse(ien61.udp(request(name), 10_000)).items().stream()
        .skip(1)
        .map(
            item ->
                switch (item.code()) {
                  case Ien61Block.ERROR -> "error " + item.data()[0];
                  case Ien61Block.NAME -> new String(item.data(), US_ASCII);
                  default -> item.code() + ":" + HexFormat.of().formatHex(item.data());
                })
        .toList();
  }

  private static Message completion(int opcode) {
    Message query = Dig.query("b", "A");
    query.getHeader().setOpcode(opcode);
    query.addRecord(
        Record.newRecord(Dig.name("example.com"), Type.NULL, DClass.IN, 0, new byte[0]),
        Section.ADDITIONAL);
    return query;
  }

  private static Message complete(TestServer server, int opcode) {
    return server.dig.udp(completion(opcode));
  }
}
