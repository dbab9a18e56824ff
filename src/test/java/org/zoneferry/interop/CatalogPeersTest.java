package org.zoneferry.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.PeerServer;
import org.zoneferry.testing.TestServer;

class CatalogPeersTest extends InteropTest {
  private static final String CATALOG = "catalog.invalid";

  @Test
  void addsAndRemovesTheMembersThatKnotLists() {
    PeerServer producer = peer(PeerServer.Kind.KNOT);
    TestServer consumer = server("consumer");
    producer.run(knotProducing(producer, consumer, "kept.example", "dropped.example"));
    producer.awaitSerial("dropped.example", 1);
    consumer.start(
        "zones: [{name: catalog.invalid, catalog: consumer, primaries: '%s'}]"
            .formatted(producer.address()));
    assertServesFirstMembers(consumer.dig);

    knotProducing(producer, consumer, "kept.example", "added.example");
    producer.reload();

    assertServesLaterMembers(consumer.dig);
    assertThat(consumer.status("added.example").path("catalog").asText()).isEqualTo(CATALOG + ".");
  }

  @Test
  void knotAddsAndRemovesTheMembersThatWeList() throws IOException {
    PeerServer consumer = peer(PeerServer.Kind.KNOT);
    TestServer producer = server("producer");
    producer.write("kept.example.zone", TestServer.zone(1));
    Path dropped = producer.write("dropped.example.zone", TestServer.zone(1));
    producer.start(
        """
        defaults: {member-of: catalog.invalid, allow-transfer: 127.0.0.1, notify: "%s"}
        zones: [{name: catalog.invalid, catalog: producer}, {files: "*.zone"}]
        """
            .formatted(consumer.address()));
    String interpreting =
        """
        remote:
          - id: producer
            address: 127.0.0.1@%d
        template:
          - id: member
            storage: "%s"
            master: producer
            acl: plain
        zone:
          - domain: catalog.invalid
            master: producer
            acl: plain
            catalog-role: interpret
            catalog-template: member
        """
            .formatted(producer.port, consumer.folder);
    consumer.run(consumer.write("knot.conf", consumer.configuration() + interpreting));
    assertServesFirstMembers(consumer.dig);

    Files.delete(dropped);
    producer.write("added.example.zone", TestServer.zone(1));
    producer.must("reload");

    assertServesLaterMembers(consumer.dig);
  }

  private static Path knotProducing(PeerServer knot, TestServer consumer, String... members) {
    StringBuilder text =
        new StringBuilder(knot.configuration())
            .append(
                """
                remote:
                  - id: consumer
                    address: 127.0.0.1@%d
                zone:
                  - domain: catalog.invalid
                    catalog-role: generate
                    notify: consumer
                    acl: plain
                """
                    .formatted(consumer.port));
    for (String member : members) {
      knot.write(member + ".zone", TestServer.zone(1));
      text.append(
          """
            - domain: %s
              catalog-role: member
              catalog-zone: catalog.invalid
              acl: plain
          """
              .formatted(member));
    }
    return knot.write("knot.conf", text.toString());
  }

  private static void assertServesFirstMembers(Dig consumer) {
    consumer.awaitSerial("kept.example", 1);
    consumer.awaitSerial("dropped.example", 1);
    assertThat(consumer.rcode("added.example", "SOA")).isEqualTo("REFUSED");
  }

  private static void assertServesLaterMembers(Dig consumer) {
    consumer.awaitSerial("added.example", 1);
    eventually(() -> assertThat(consumer.rcode("dropped.example", "SOA")).isEqualTo("REFUSED"));
    consumer.awaitSerial("kept.example", 1);
  }
}
