package org.zoneferry.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;
import org.zoneferry.testing.ServerTest;
import org.zoneferry.testing.TestServer;

/** What can be checked of the Dockerfile and the manifest without a container engine. */
class ContainerFilesTest extends ServerTest {
  private static final Path FILES = Path.of("ops/container");

  private final Map<String, JsonNode> manifest = new HashMap<>();
  private List<String> dockerfile;
  private JsonNode pod;
  private JsonNode container;
  private String configuration;

  @BeforeEach
  void read() throws IOException {
    dockerfile = Files.readAllLines(FILES.resolve("Dockerfile"));
    for (Object document : new Yaml().loadAll(Files.readString(FILES.resolve("kubernetes.yaml")))) {
      JsonNode object = new ObjectMapper().valueToTree(document);
      manifest.putIfAbsent(object.path("kind").asText(), object);
    }
    pod = manifest.get("StatefulSet").at("/spec/template/spec");
    container = pod.at("/containers/0");
    configuration = manifest.get("ConfigMap").at("/data/zoneferry.yaml").asText();
  }

  @Test
  void imageCopiesFilesThatExistAndHasAValidConfiguration() {
    assertThat(dockerfile)
        .filteredOn(line -> line.matches("COPY [^-].*"))
        .isNotEmpty()
        .allSatisfy(line -> assertThat(Path.of(line.split(" ", -1)[1])).exists());
    TestServer.Output check =
        TestServer.run("check-config", "--config", FILES.resolve("zoneferry.yaml").toString());
    assertThat(check.exitCode()).as(check.err()).isZero();
  }

  @Test
  void manifestFitsTheImage() {
    assertThat(dockerfile)
        .contains(
            "USER "
                + pod.at("/securityContext/runAsUser")
                + ":"
                + pod.at("/securityContext/runAsGroup"),
            "VOLUME " + mount("state"),
            "CMD [\"serve\", \"--config\", \"" + mount("config") + "/zoneferry.yaml\"]");
    assertThat(
            manifest.get("StatefulSet").at("/spec/volumeClaimTemplates/0/metadata/name").asText())
        .isEqualTo("state");
    assertThat(manifest.get("Service").at("/spec/ports").findValuesAsText("targetPort"))
        .hasSize(2)
        .allSatisfy(
            name -> assertThat(configuration).contains("listen: [\"0.0.0.0:" + port(name) + "\"]"));
  }

  @Test
  void podTurnsReadyServesTheCatalogsMembersAndKeepsThemOnItsVolume() throws Exception {
    TestServer primary = server("primary");
    primary.write("zone", TestServer.zone(7));
    primary.configure(
        """
        keys: {fleet: {secret: "%s"}}
        defaults: {member-of: catalog.invalid, allow-transfer: {key: fleet}}
        zones: [{name: catalog.invalid, catalog: producer}, {name: example.com, file: zone}]
        """
            .formatted(TestServer.SECRET));
    TestServer replica = replicaOf(primary).start();
    assertThat(probe(replica, "startupProbe")).isEqualTo(200);
    assertThat(probe(replica, "livenessProbe")).isEqualTo(200);
    assertThat(probe(replica, "readinessProbe")).isEqualTo(503);

    primary.start();
    replica.dig.awaitSerial("example.com", 7);
    eventually(() -> assertThat(probe(replica, "readinessProbe")).isEqualTo(200));

    primary.close();
    replica.restart().dig.awaitSerial("example.com", 7);
    assertThat(replica.folder.resolve("volume/zoneferry.db")).exists();
  }

  /** The pod's configuration, with its addresses moved to loopback and its mounts to a folder. */
  private TestServer replicaOf(TestServer primary) {
    TestServer replica = server("replica");
    replica.write("fleet", TestServer.SECRET + "\n");
    String local =
        configuration
            .replace("0.0.0.0:" + port("dns-udp"), replica.address())
            .replace("0.0.0.0:" + port("admin"), "127.0.0.1:" + replica.adminPort)
            .replace("203.0.113.1:53", primary.address())
            .replace("json", "text")
            .replace(mount("keys"), ".")
            .replace(mount("state"), "volume");
    assertThat(local.replace("127.0.0.1", "")).doesNotContainPattern("\\d\\.\\d|::|: /");
    replica.write("zoneferry.yaml", local);
    return replica;
  }

  private int probe(TestServer replica, String name) {
    JsonNode request = container.path(name).path("httpGet");
    assertThat(request.path("port").asText()).isEqualTo("admin");
    return replica.get(request.path("path").asText()).statusCode();
  }

  private String mount(String name) {
    return named("volumeMounts", name).path("mountPath").asText();
  }

  private int port(String name) {
    return named("ports", name).path("containerPort").asInt();
  }

  private JsonNode named(String list, String name) {
    return container
        .path(list)
        .valueStream()
        .filter(item -> item.path("name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
