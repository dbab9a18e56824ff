package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the schema, the examples and the manual in step with the reader. */
class ShippedFilesTest {
  private static final Map<String, List<String>> SECTIONS =
      Map.ofEntries(
          Map.entry("tls", Keys.TLS),
          Map.entry("admin", Keys.ADMIN),
          Map.entry("secret", Keys.SECRET),
          Map.entry("key", Keys.KEY),
          Map.entry("identity", Keys.IDENTITY),
          Map.entry("dnstap", Keys.DNSTAP),
          Map.entry("resolver", Keys.RESOLVER),
          Map.entry("ien61", Keys.IEN61),
          Map.entry("rateLimit", Keys.RATE_LIMIT),
          Map.entry("limits", Keys.LIMITS),
          Map.entry("log", Keys.LOG),
          Map.entry("metrics", Keys.METRICS),
          Map.entry("webhook", Keys.WEBHOOK),
          Map.entry("template", Keys.TEMPLATE),
          Map.entry("defaults", Keys.DEFAULTS),
          Map.entry("zone", Keys.ZONE),
          Map.entry("catalog", Keys.CATALOG),
          Map.entry("guard", Keys.GUARD),
          Map.entry("sign", Keys.SIGN),
          Map.entry("history", Keys.HISTORY),
          Map.entry("rule", Keys.RULE),
          Map.entry("peer", Keys.PEER),
          Map.entry("peerTls", Keys.PEER_TLS));

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("conf"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void everyExampleLoads(Path example) throws Exception {
    assertThat(ConfigReader.read(example).zones()).isNotEmpty();
  }

  @Test
  void theSchemaHasExactlyTheKeysThatAreRead() throws Exception {
    JsonNode schema = schema();

    assertThat(keys(schema)).containsExactlyInAnyOrderElementsOf(Keys.TOP);
    SECTIONS.forEach(
        (name, known) ->
            assertThat(keys(schema.at("/definitions/" + name)))
                .as(name)
                .containsExactlyInAnyOrderElementsOf(known));
    assertThat(schema.findValuesAsText("$ref"))
        .isNotEmpty()
        .noneMatch(target -> schema.at(target.substring(1)).isMissingNode());
  }

  @Test
  void theSchemaStatesTheRealDefaultsOfAZone() throws Exception {
    var zone = defaults("template").put("name", "a").put("file", "a");
    zone.set("guard", defaults("guard"));
    zone.set("history", defaults("history"));

    Config config = ConfigReader.read(Path.of("defaults.json"), "{\"zones\": " + zone + "}");

    assertThat(zone.size()).isGreaterThan(4);
    assertThat(config.zones().get(0).settings()).isEqualTo(ZoneSettings.DEFAULTS);
  }

  @Test
  void theManualNamesEveryKeyBesidesTheLimits() throws Exception {
    String manual = Files.readString(Path.of("docs/configuration.md"));

    Stream.concat(Keys.TOP.stream(), SECTIONS.values().stream().flatMap(List::stream))
        .filter(key -> !Keys.LIMITS.contains(key))
        .forEach(
            key ->
                assertThat(manual).as(key).containsPattern("[`.]" + Pattern.quote(key) + "[`.]"));
  }

  private static JsonNode schema() throws IOException {
    return new ObjectMapper().readTree(Path.of("conf/zoneferry.schema.json").toFile());
  }

  private static List<String> keys(JsonNode definition) {
    return definition.path("properties").properties().stream().map(Map.Entry::getKey).toList();
  }

  private static ObjectNode defaults(String definition) throws IOException {
    ObjectNode values = new ObjectMapper().createObjectNode();
    for (var property : schema().at("/definitions/" + definition + "/properties").properties()) {
      if (property.getValue().has("default")) {
        values.set(property.getKey(), property.getValue().get("default"));
      }
    }
    return values;
  }
}
