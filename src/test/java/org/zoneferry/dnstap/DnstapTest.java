package org.zoneferry.dnstap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.GenericEDNSOption;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** What the server writes is read back with the reference tool. */
class DnstapTest extends ServerTest {
  private static final String ZONES = "\nzones: [{name: a.test, file: zone}]";

  private TestServer server;
  private Path tap;

  @BeforeEach
  void prepare() {
    server = server("primary");
    server.write("zone", zone(1, "www A 192.0.2.1"));
    tap = server.folder.resolve("tap");
  }

  @Test
  void eventsSayWhoAskedWhomWhatAndWhen() {
    Instant before = Instant.now().minusSeconds(1);
    server.start(
        "listen: \"[::]:%d\"\nidentity: {id: ns7}\ndnstap: {file: tap}".formatted(server.port)
            + ZONES);
    server.dig.ask("www.a.test", "A");
    new Dig(new InetSocketAddress("::1", server.port)).tcp(query("nope.a.test", "MX"));
    server.dig.udp(ScriptedPrimary.notification("a.test"));
    server.close();

    List<JsonNode> events = read(tap, "-j").stream().map(TestServer::parse).toList();
    assertThat(events).hasSize(6).allMatch(event -> event.path("identity").asText().equals("ns7"));
    assertThat(events.get(0).path("message").toString())
        .contains("AUTH_QUERY", "\"INET\"", "UDP", "\"query_address\":\"127.0.0.1\"", "www.a.test.")
        .contains("\"response_port\":" + server.port);
    assertThat(events.get(1).path("message").toString()).contains("AUTH_RESPONSE", "192.0.2.1");
    assertThat(events.get(3).path("message").toString())
        .contains("INET6", "TCP", "\"response_address\":\"::1\"", "NXDOMAIN");
    assertThat(events.get(5).path("message").toString()).contains("AUTH_RESPONSE", "NOTIFY");
    assertThat(Instant.parse(events.get(0).at("/message/query_time").asText()))
        .isBetween(before, Instant.now());
  }

  @Test
  void aReloadReopensTheFileEvenIfItIsRefusedAndAppliesNewSettings() throws IOException {
    server.start("dnstap: {file: tap, responses: false}" + ZONES).dig.ask("one.a.test", "A");
    eventually(() -> assertThat(tap).exists());
    Path rotated = Files.move(tap, server.folder.resolve("tap.1"));
    assertThat(server.configure("nonsense: 1").cli("reload").exitCode()).isOne();
    server.dig.ask("two.a.test", "A");
    server.configure("dnstap: {file: tap, queries: false}" + ZONES).must("reload");
    server.dig.ask("three.a.test", "A");
    server.configure(ZONES).must("reload");
    server.dig.ask("four.a.test", "A");

    assertThat(summary(rotated)).containsExactly("AQ one");
    assertThat(summary(tap)).containsExactly("AQ two", "AR three");
  }

  @Test
  void aFileIsContinuedAfterACrashAndBegunAgainAfterATruncation() throws IOException {
    server.start("dnstap: {file: tap, responses: false}" + ZONES).dig.ask("one.a.test", "A");
    server.dig.ask("torn.a.test", "A");
    server.close();
    Files.write(tap, Arrays.copyOf(Files.readAllBytes(tap), (int) Files.size(tap) - 20));
    server.start().dig.ask("two.a.test", "A");
    server.must("reload");
    assertThat(summary(tap)).containsExactly("AQ one", "AQ two");

    Files.write(tap, new byte[0]);
    server.dig.ask("three.a.test", "A");
    server.close();
    assertThat(summary(tap)).containsExactly("AQ three");
  }

  @Test
  void anotherKindOfFileIsLeftAlone() {
    server.start("dnstap: {file: zone}" + ZONES).dig.ask("www.a.test", "A");
    eventually(() -> assertThat(drops()).isEqualTo(2));
    assertThat(server.folder.resolve("zone")).hasContent(zone(1, "www A 192.0.2.1"));
  }

  @Test
  void aCollectorThatStartsLateGetsEvents() throws IOException {
    String reader = Tools.require("dnstap");
    server.start("dnstap: {socket: tap}" + ZONES).dig.ask("early.a.test", "A");
    eventually(() -> assertThat(drops()).isEqualTo(2));
    Path text = folder.resolve("collected");
    Process collector =
        new ProcessBuilder(reader, "-u", tap.toString(), "-q")
            .redirectErrorStream(true)
            .redirectOutput(text.toFile())
            .start();
    stopLater(collector::destroyForcibly);
    eventually(
        () -> {
          server.dig.ask("late.a.test", "A");
          assertThat(text)
              .content()
              .contains("AQ 127.0.0.1 UDP", "AR 127.0.0.1 UDP", "late.a.test.");
        });
  }

  @Test
  void aCollectorThatHangsCostsEventsButNoAnswers() throws IOException {
    stopLater(ServerSocketChannel.open(StandardProtocolFamily.UNIX))
        .bind(UnixDomainSocketAddress.of(tap));
    server.start("dnstap: {socket: tap}" + ZONES);
    for (int i = 0; i < 700; i++) {
      var large =
          Dig.withEdns(query("www.a.test", "A"), 0, new GenericEDNSOption(12, new byte[4000]));
      assertThat(server.dig.udp(large).getRcode()).isZero();
    }
    assertThat(drops()).isPositive();
    assertThat(server.get("/metrics").body()).containsPattern("zoneferry_dnstap_drops_total [1-9]");
  }

  @Test
  void itTakesOneDestination() {
    for (String setting : List.of("{file: a, socket: b}", "{queries: true}")) {
      assertThatThrownBy(() -> ConfigReader.read(server.configFile(), "dnstap: " + setting))
          .hasMessageContaining("either a file or a socket");
    }
  }

  private long drops() {
    return server.cli("stats", "--json").json().path("dnstap_drops").asLong();
  }

  /** Each event's kind, and the first label of its question. */
  private List<String> summary(Path file) {
    return read(file, "-q").stream()
        .map(line -> line.replaceFirst("\\S+ (A[QR]) .*\"(\\w+)\\..*", "$1 $2"))
        .toList();
  }

  private List<String> read(Path file, String format) {
    Tools.Result result = Tools.run(folder, "dnstap", "-r", file.toString(), format);
    assertThat(result.exitCode()).as(result.output()).isZero();
    return result.output().lines().filter(line -> !line.startsWith("dnstap: opened")).toList();
  }
}
