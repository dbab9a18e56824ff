package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.lines;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.ScriptedPrimary.HANG_UP;
import static org.zoneferry.testing.ScriptedPrimary.STALL;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;

class IncomingAxfrTest extends SecondaryTest {
  private static final String NS = "@ NS ns.example.net.";

  @Test
  void messageBordersMeanNothingAndLaterMessagesMayOmitTheQuestion() throws IOException {
    primary
        .on(
            "AXFR",
            query ->
                primary.whole(1, OLD).stream()
                    .map(
                        record -> {
                          Message message = ScriptedPrimary.reply(query, List.of(record));
                          if (!record.contains("SOA")) {
                            message.removeAllRecords(Section.QUESTION);
                          }
                          return message.toWire();
                        })
                    .toList())
        .start();
    assertThat(secondary.start(following("", "")).awaitState(ZONE, "ok").path("records").asInt())
        .isEqualTo(3);
  }

  @Test
  void aBrokenTransferChangesNothingAndSaysWhy() throws IOException {
    startAtSerialOne("limits: {transfer-idle: 1s}", "request-ixfr: false");
    primary.offer(2, List.of(List.of(primary.soa(2), NS, NEW), HANG_UP));
    assertRefreshFails(primary.address(), "before the end of the transfer");
    primary.offer(2, List.of(List.of(primary.soa(2), NS, NEW, primary.soa(9))));
    assertRefreshFails("a different SOA");
    primary.offer(2, List.of(List.of(NEW, primary.soa(2))));
    assertRefreshFails("did not start the transfer with the zone's SOA");
    primary.offer(2, List.of(List.of(primary.soa(2), NS, primary.soa(2), NEW)));
    assertRefreshFails("after the closing SOA");
    primary.publish(2, NEW, "www CNAME elsewhere");
    assertRefreshFails("invalid zone", "CNAME");
    primary.on(
        "AXFR",
        query ->
            List.of(
                Arrays.copyOf(ScriptedPrimary.reply(query, primary.whole(2, NEW)).toWire(), 70)));
    assertRefreshFails("malformed message");
    primary.reject("AXFR", Rcode.REFUSED);
    assertRefreshFails(primary.address(), "refused the transfer", "allows 127.0.0.1");
    primary.offer(2, List.of(List.of(primary.soa(2), NS, NEW), STALL));
    assertRefreshFails("limits.transfer-idle");
    primary.publish(3, NEW);
    secondary.must("refresh", ZONE);
    assertThat(secondary.status(ZONE).path("error").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "zone-records: 5000, limits.zone-records",
    "zone-size: 100KB, limits.zone-size",
    "transfer-time: 1s, limits.transfer-time"
  })
  void anEndlessTransferIsCutOffByTheLimitItPasses(String limit, String setting)
      throws IOException {
    startAtSerialOne("limits: {" + limit + "}", "request-ixfr: false");
    primary.offer(
        2,
        new AbstractList<List<String>>() {
          @Override
          public List<String> get(int index) {
            return List.of(index == 0 ? primary.soa(2) : "h" + index + " A 192.0.2.1");
          }

          @Override
          public int size() {
            return Integer.MAX_VALUE;
          }
        });
    assertRefreshFails(setting);
  }

  @Test
  void strangersAreDroppedDuplicatesMergedAndHiddenNamesKeptButNotAnswered() throws IOException {
    primary
        .publish(
            1,
            OLD,
            "evil.example.org. A 192.0.2.66",
            "sub NS ns.example.net.",
            "hidden.sub TXT kept",
            "WWW A 192.0.2.1")
        .start();
    JsonNode status = secondary.start(following("", "")).awaitState(ZONE, "ok");
    assertThat(status.at("/warnings/0").asText()).contains("evil.example.org.", "outside the zone");
    assertThat(lines(secondary.dig.axfr(ZONE, null)))
        .hasSize(5)
        .anyMatch(line -> line.startsWith("hidden.sub.example.test. TXT"));
    assertThat(secondary.dig.rcode("evil.example.org", "A")).isEqualTo("REFUSED");
    assertThat(secondary.dig.answers("hidden.sub." + ZONE, "TXT")).isEmpty();
  }

  @Test
  void unknownTypesEmptyDataAndOddLabelsPassThroughUnchanged() throws IOException {
    String[] odd = {
      "x TYPE65280 \\# 3 c00c00",
      "empty TYPE65281 \\# 0",
      "a\\.b\\000\\255 A 192.0.2.1",
      "CaSe MX 1 MaIl"
    };
    primary.publish(1, odd).start();
    secondary.start(following("", "")).awaitState(ZONE, "ok");
    primary.stop();
    assertThat(lines(secondary.restart().dig.axfr(ZONE, null)))
        .containsAll(
            lines(ScriptedPrimary.reply(query(ZONE, "AXFR"), List.of(odd)), Section.ANSWER));
  }

  @Test
  void aStalledTransferDelaysNoOtherZone() throws IOException {
    primary
        .on(
            "AXFR",
            query ->
                query.getQuestion().getName().toString().startsWith("stuck")
                    ? List.of(List.of(primary.soa(1)), STALL)
                    : List.of(primary.whole(1)))
        .start();
    secondary
        .start(manyZones("limits: {transfer-idle: 1h}", "stuck", 8) + "  - {name: fine.test}\n")
        .awaitState("fine.test", "ok");
    assertThat(secondary.status("stuck0.test").path("state").asText()).isEqualTo("empty");
  }

  @ParameterizedTest
  @ValueSource(strings = {"transfers-per-primary", "transfers-in"})
  void manyZonesShareABoundedNumberOfConnections(String limit) throws IOException {
    primary.publish(1, OLD).start();
    secondary.start(manyZones("limits: {" + limit + ": 3}", "z", 200));
    eventually(() -> assertThat(secondary.cli("status", "--check").exitCode()).isZero());
    assertThat(primary.connections.get()).isBetween(1, 3);
  }

  @Test
  void aKeptConnectionThatThePeerClosesIsNoFailure() throws IOException {
    startAtSerialOne();
    AtomicBoolean first = new AtomicBoolean(true);
    primary.on("SOA", query -> List.of(first.getAndSet(false) ? HANG_UP : List.of(primary.soa(1))));
    assertThat(secondary.must("refresh", ZONE)).contains("is current");
  }

  @Test
  void aPrimaryThatDoesNotKnowEdnsIsAskedWithout() throws IOException {
    primary
        .on(
            "AXFR",
            query -> {
              Message reply =
                  ScriptedPrimary.reply(
                      query, query.getOPT() == null ? primary.whole(1) : List.of());
              reply.getHeader().setRcode(query.getOPT() == null ? Rcode.NOERROR : Rcode.FORMERR);
              return List.of(reply.toWire());
            })
        .start();
    secondary.start(following("", "")).awaitState(ZONE, "ok");
    assertThat(primary.count("AXFR")).isEqualTo(2);
  }

  private String manyZones(String top, String prefix, int count) {
    return top
        + "\ndefaults: {primaries: \""
        + primary.address()
        + "\"}\nzones:\n"
        + IntStream.range(0, count)
            .mapToObj(n -> "  - {name: " + prefix + n + ".test}\n")
            .collect(Collectors.joining());
  }

  @Test
  void aPrimaryThatIgnoresASecondRequestGetsANewConnectionForEach() throws IOException {
    primary
        .on("AXFR", query -> List.of(primary.whole(1, OLD), STALL))
        .on("SOA", query -> List.of(List.of(primary.soa(1)), STALL))
        .start();
    secondary.start(following("limits: {connect-time: 1s}", "")).awaitState(ZONE, "ok");
    secondary.must("refresh", ZONE);
    secondary.must("refresh", ZONE);
    assertThat(primary.connections).hasValue(3);
  }
}
