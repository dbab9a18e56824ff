package org.zoneferry.answer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.lines;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Dig.withEdns;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.xbill.DNS.DClass;
import org.xbill.DNS.GenericEDNSOption;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Opcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** {@code allow-query} and {@code ignore}. */
class QueryAccessTest extends ServerTest {
  private static final String STRANGERS = "allow-query: 192.0.2.0/24";

  private TestServer server;

  @BeforeEach
  void writeZones() {
    server = server("primary");
    server.write("plain", zone(1, "www A 192.0.2.1"));
    server.write(
        "parent",
        zone(
            1,
            "alias CNAME www.inner",
            "@ MX 0 www.inner",
            "child NS ns.example.net.",
            "child DS 1 13 2 " + "00".repeat(32)));
  }

  @Test
  void theListedAndThoseWhoMayTransferMayQueryAndAReloadAppliesAtOnce() {
    String zones = TestServer.KEYS + "zones: [{name: a.test, file: plain, %s}]";
    server.start(zones.formatted("allow-query: [192.0.2.0/24, {key: xfr}]"));
    Message signed = query("www.a.test", "A");
    signed.setTSIG(TestServer.KEY);
    assertThat(lines(server.dig.udp(signed), Section.ANSWER)).hasSize(1);
    assertThat(server.dig.rcode("www.a.test", "A")).isEqualTo("REFUSED");

    for (String open :
        List.of("allow-query: 127.0.0.0/8", "allow-query: [], allow-transfer: 127.0.0.1", "")) {
      server.configure(zones.formatted(open)).must("reload");
      assertThat(server.dig.answers("www.a.test", "A")).as(open).containsExactly("192.0.2.1");
      server.configure(zones.formatted("allow-query: [\"::/0\"]")).must("reload");
      assertThat(server.dig.rcode("www.a.test", "A")).isEqualTo("REFUSED");
    }
  }

  @Test
  void toOthersTheServerIsExactlyOneWithoutTheZone() throws IOException {
    String open =
        """
        allow-inverse: 127.0.0.1
        zones:
          - {name: open.test, file: parent}
          - {name: child.hidden.test, file: plain}
        """;
    List<Message> requests = new ArrayList<>();
    for (String zone : List.of("hidden.test", "unloaded.test", "inner.open.test")) {
      requests.add(withEdns(query(zone, "SOA"), 0, new GenericEDNSOption(19, new byte[0])));
      requests.add(withEdns(query("www." + zone, "A"), 0));
      requests.add(withEdns(query(zone, "DS"), 0));
      requests.add(withEdns(query(zone, "AXFR"), 0));
      requests.add(withEdns(ProtocolTest.ixfr(zone), 0));
      requests.add(withEdns(ScriptedPrimary.notification(zone), 0));
    }
    requests.add(query("child.hidden.test", "DS"));
    requests.add(query("alias.open.test", "A"));
    requests.add(query("open.test", "MX"));
    requests.add(inverse(Type.A, "192.0.2.1"));
    server.start(open);
    List<String> without = replies(requests);

    server
        .configure(
            open
                + """
                  - {name: hidden.test, file: parent, %1$s}
                  - {name: unloaded.test, primaries: "127.0.0.2:%2$d", %1$s}
                  - {name: inner.open.test, file: plain, %1$s}
                """
                    .formatted(STRANGERS, server.port))
        .cli("reload");
    server.awaitState("hidden.test", "ok");
    server.awaitState("inner.open.test", "ok");

    assertThat(replies(requests)).isEqualTo(without);
  }

  @Test
  void aHiddenZoneThatIsDelegatedInPublicIsRefusedButItsDsIsNot() {
    server.start(
        "zones: [{name: open.test, file: parent}, {name: child.open.test, file: plain, %s}]"
            .formatted(STRANGERS));
    assertThat(server.dig.rcode("www.child.open.test", "A")).isEqualTo("REFUSED");
    assertThat(server.dig.answers("child.open.test", "DS")).hasSize(1);
  }

  @Test
  void theMembersOfACatalogZoneFollowItsSettings() {
    server.start(
        """
        defaults: {allow-transfer: 127.0.0.1}
        zones: [{name: fleet.cat, catalog: producer}, {name: a.test, file: plain, member-of: fleet.cat}]
        """);
    String consuming =
        "zones: [{name: fleet.cat, primaries: \"%s\", catalog: {role: consumer, members: {allow-query: %s}}}]";
    TestServer consumer = server("consumer").start(consuming.formatted(server.address(), "[]"));
    consumer.awaitState("a.test", "ok");
    assertThat(consumer.dig.rcode("www.a.test", "A")).isEqualTo("REFUSED");
    assertThat(consumer.restart().dig.rcode("www.a.test", "A")).isEqualTo("REFUSED");

    consumer.configure(consuming.formatted(server.address(), "127.0.0.1")).must("reload");
    assertThat(consumer.dig.answers("www.a.test", "A")).containsExactly("192.0.2.1");
    consumer.configure(consuming.formatted(server.address(), "192.0.2.1")).must("reload");
    assertThat(consumer.dig.rcode("www.a.test", "A")).isEqualTo("REFUSED");
  }

  @Test
  void anInverseQueryDoesNotFindAHiddenZoneInACatalogZone() throws IOException {
    server.start(
        """
        allow-inverse: 127.0.0.1
        zones: [{name: fleet.cat, catalog: producer}, {name: a.test, file: plain, member-of: fleet.cat, %s}]
        """
            .formatted(STRANGERS));
    server.awaitState("fleet.cat", "ok");
    Message reply = server.dig.udp(inverse(Type.PTR, "a.test."));
    assertThat(reply.getRcode()).isZero();
    assertThat(reply.getSection(Section.QUESTION)).isEmpty();
  }

  @Test
  void aHiddenZonesPrimaryMayStillNotify() {
    TestServer primary = server("upstream");
    server.start(
        "zones: [{name: a.test, primaries: \"%s\", %s}]".formatted(primary.address(), STRANGERS));
    assertThat(server.dig.udp(ScriptedPrimary.notification("a.test")).getRcode()).isZero();
  }

  @Test
  void anIgnoredClientGetsNoReplyOfAnyKind() throws IOException {
    String zones = "\nzones: [{name: a.test, file: plain, allow-transfer: 127.0.0.1}]";
    server.start("ignore: [127.0.0.0/30]" + zones);
    for (byte[] request :
        List.of(
            query("www.a.test", "A").toWire(),
            ProtocolTest.ixfr("a.test").toWire(),
            new byte[12])) {
      assertThat(server.dig.udp(request, 100)).isNull();
    }
    try (Socket socket = server.dig.connect()) {
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }

    server.configure("ignore: [127.0.0.2]" + zones).must("reload");
    assertThat(server.dig.answers("www.a.test", "A")).containsExactly("192.0.2.1");
  }

  private static Message inverse(int type, String data) throws IOException {
    Message inverse = new Message();
    inverse.getHeader().setOpcode(Opcode.IQUERY);
    inverse.addRecord(
        Record.fromString(Name.root, type, DClass.IN, 0, data, Name.root), Section.ANSWER);
    return inverse;
  }

  private List<String> replies(List<Message> requests) {
    List<String> replies = new ArrayList<>();
    for (Message request : requests) {
      for (Message reply : List.of(server.dig.udp(request), server.dig.tcp(request))) {
        replies.add(request.getQuestion() + " " + HexFormat.of().formatHex(reply.toWire()));
      }
    }
    return replies;
  }
}
