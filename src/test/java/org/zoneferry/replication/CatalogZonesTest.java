package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.Eventually.eventually;
import static org.zoneferry.testing.TestServer.zone;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Rcode;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

class CatalogZonesTest extends ServerTest {
  private static final String VERSION = "version TXT 2";

  private TestServer primary;
  private TestServer consumer;
  private long serial = 1;

  @BeforeEach
  void createServers() {
    primary = server("primary");
    consumer = server("consumer");
    primary.write("member", zone(1, "www A 192.0.2.1"));
  }

  /** The primary serves m0 to m11, and two catalog zones from files that the test writes. */
  private void startWithLists(String settings, String... first) {
    primary.write("first", zone(serial, first));
    primary.write("second", zone(serial, VERSION));
    primary.start(
        "defaults: {allow-transfer: 127.0.0.1}\nzones: [{name: first.cat, file: first}, {name: second.cat, file: second}, "
            + members(12, "")
            + "]");
    consumer.start(consuming(primary.address(), settings)).awaitState("first.cat", "ok");
  }

  private static String consuming(String address, String settings) {
    return "zones: [{name: first.cat, primaries: \"%s\", catalog: {role: consumer, %s}}, {name: second.cat, primaries: \"%1$s\", catalog: consumer}]"
        .formatted(address, settings);
  }

  private static String members(int count, String settings) {
    return IntStream.range(0, count)
        .mapToObj(n -> "{name: m" + n + ".test, file: member, " + settings + "}")
        .collect(Collectors.joining(", "));
  }

  private TestServer.Output list(String catalog, String... records) {
    primary.write(catalog, zone(++serial, records));
    primary.must("reload");
    return consumer.cli("refresh", catalog + ".cat");
  }

  private void awaitGone(String zone) {
    eventually(() -> assertThat(consumer.dig.rcode(zone, "SOA")).isEqualTo("REFUSED"));
  }

  @Test
  void aProducerRaisesItsSerialWithEachChangeAndAConsumerFollows() {
    String top =
        "defaults: {allow-transfer: 127.0.0.1, notify: \"%s\"}\nzones: [{name: fleet.cat, catalog: producer}, "
            .formatted(consumer.address());
    primary.start(top + "]");
    long empty = primary.dig.serial("fleet.cat");
    consumer
        .start(
            "zones: [{name: fleet.cat, primaries: \"%s\", catalog: {role: consumer, groups: {open: {allow-transfer: 127.0.0.1}}}}]"
                .formatted(primary.address()))
        .awaitState("fleet.cat", "ok");

    primary
        .configure(
            top
                + members(2, "member-of: fleet.cat")
                + ", {name: open.test, file: member, member-of: fleet.cat, member-group: open}]")
        .must("reload");
    assertThat(consumer.awaitState("m1.test", "ok").path("catalog").asText())
        .isEqualTo("fleet.cat.");
    consumer.awaitState("open.test", "ok");
    assertThat(consumer.dig.axfr("open.test", null)).hasSize(3);
    assertThat(consumer.dig.tcp(query("m1.test", "AXFR")).getRcode()).isEqualTo(Rcode.REFUSED);
    assertThat(primary.restart().dig.serial("fleet.cat")).isEqualTo(empty + 1);

    primary.configure(top + members(1, "member-of: fleet.cat") + "]").must("reload");
    awaitGone("m1.test");
    consumer.awaitState("m0.test", "ok");
  }

  @Test
  void aMistakeInAllowNamesKeepsTheMembersCopies() {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    consumer.awaitState("m0.test", "ok");
    primary.close();

    consumer.configure(consuming(primary.address(), "allow-names: tset")).must("reload");
    awaitGone("m0.test");
    consumer.restart().configure(consuming(primary.address(), "allow-names: test")).must("reload");
    assertThat(consumer.dig.serial("m0.test")).isOne();
  }

  @Test
  void aZoneMovesToANewCatalogZoneAndBackWithoutFailingAQuery() {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    consumer.close();
    consumer = server("mover");
    String plain = "zones: [{name: m0.test, primaries: '%s'}]".formatted(primary.address());
    consumer.start(plain).awaitState("m0.test", "ok");

    for (String settings :
        List.of(consuming(primary.address(), ""), plain, consuming(primary.address(), ""))) {
      var reload = CompletableFuture.supplyAsync(() -> consumer.configure(settings).must("reload"));
      do {
        assertThat(consumer.dig.rcode("www.m0.test", "A")).isEqualTo("NOERROR");
      } while (!reload.isDone());
      reload.join();
      assertThat(consumer.status("m0.test").hasNonNull("catalog"))
          .isEqualTo(!settings.equals(plain));
    }
    assertThat(consumer.cli("history", "m0.test", "--json").json().path("versions")).hasSize(1);
  }

  @Test
  void membersAreServedAfterARestartWithoutThePrimaryAndFollowItsNewAddress() {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    consumer.awaitState("m0.test", "ok");
    primary.close();
    assertThat(consumer.restart().dig.serial("m0.test")).isOne();
    String moved = "127.0.0.1:" + Ports.free();
    consumer.configure(consuming(moved, "")).must("reload");
    assertThat(consumer.status("m0.test").at("/primaries/0/address").asText()).isEqualTo(moved);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "b.zones PTR m1.test.",
        "version TXT 1\nb.zones PTR m1.test.",
        "version TXT 2\nb.zones PTR m1.test.\nc.zones PTR m1.test.",
        "version TXT 2\nb.zones PTR m1.test.\nb.zones PTR m2.test."
      })
  void aBrokenCatalogZoneChangesNothing(String records) {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    assertThat(list("first", records).err()).contains("broken");
    consumer.restart().awaitState("m0.test", "ok");
    awaitGone("m1.test");
  }

  @Test
  void aCatalogZoneIsLimitedInWhatItMayAdd() {
    startWithLists(
        "allow-names: [m0.test, cat], max-members: 3",
        VERSION,
        "a.zones PTR m0.test.",
        "b.zones PTR m1.test.",
        "c.zones PTR second.cat.");
    consumer.awaitState("m0.test", "ok");
    awaitGone("m1.test");
    assertThat(consumer.status("first.cat").path("warnings").toString())
        .contains("allow-names", "the configuration has that zone");
    assertThat(list("first", VERSION, "$GENERATE 0-3 l$.zones PTR m$.test.").err())
        .contains("max-members");
    list("first", VERSION);
    awaitGone("m0.test");
    consumer.awaitState("second.cat", "ok");
  }

  @Test
  void aMemberUnderANewLabelStartsAfresh() {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    consumer.awaitState("m0.test", "ok");
    consumer.must("pause", "m0.test");
    list("first", VERSION, "b.zones PTR m0.test.");
    consumer.awaitState("m0.test", "ok");
  }

  @Test
  void ownershipMovesOnlyWithTheOldOwnersConsentAndKeepsTheState() {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    consumer.awaitState("m0.test", "ok");
    consumer.must("pause", "m0.test");
    list("second", VERSION, "a.zones PTR m0.test.");
    eventually(
        () ->
            assertThat(consumer.status("second.cat").path("warnings").toString())
                .contains("belongs to the catalog zone first.cat."));
    list("first", VERSION, "a.zones PTR m0.test.", "coo.a.zones PTR second.cat.");
    eventually(
        () ->
            assertThat(consumer.status("m0.test").path("catalog").asText())
                .isEqualTo("second.cat."));
    list("first", VERSION);
    assertThat(consumer.restart().status("m0.test").path("state").asText()).isEqualTo("paused");
  }

  @Test
  void droppingMoreThanHalfOfTenMembersIsHeldByDefault() {
    startWithLists("", VERSION, "$GENERATE 0-9 l$.zones PTR m$.test.");
    consumer.awaitState("m9.test", "ok");
    assertThat(list("first", VERSION, "$GENERATE 0-3 l$.zones PTR m$.test.").err())
        .contains("drops 6 of 10 members");
    assertThat(consumer.dig.serial("m9.test")).isOne();
    consumer.must("approve", "first.cat");
    awaitGone("m9.test");
  }

  @Test
  void aMemberTakenUpAfterItsOwnerDroppedItStartsAfresh() {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    consumer.awaitState("m0.test", "ok");
    consumer.must("pause", "m0.test");
    list("second", VERSION, "a.zones PTR m0.test.");
    list("first", VERSION);
    assertThat(consumer.awaitState("m0.test", "ok").path("catalog").asText())
        .isEqualTo("second.cat.");
  }

  @Test
  void onlyThoseWhoMayTransferACatalogZoneCanLookIntoIt() {
    startWithLists("", VERSION, "a.zones PTR m0.test.");
    assertThat(consumer.dig.serial("first.cat")).isOne();
    assertThat(consumer.dig.rcode("a.zones.first.cat", "PTR")).isEqualTo("REFUSED");
    consumer
        .configure("defaults: {allow-transfer: 127.0.0.1}\n" + consuming(primary.address(), ""))
        .must("reload");
    assertThat(consumer.dig.answers("a.zones.first.cat", "PTR")).containsExactly("m0.test.");
  }
}
