package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.zoneferry.testing.PeerServer.Kind;
import org.zoneferry.testing.Tools;

/** However a configuration is laid out, it is imported as it was meant. */
class LayoutsTest extends ImportFixture {
  private static final long SEED = Long.getLong("zoneferry.seed", 1);
  private static final int TRIES = Integer.getInteger("zoneferry.tries", 40);

  private Kind kind;

  @Override
  Tools.Result check(Path file) {
    return switch (kind) {
      case BIND -> Tools.run(folder, "named-checkconf", file.toString());
      case NSD -> Tools.run(folder, "nsd-checkconf", file.toString());
      default -> Tools.run(folder, "knotc", "--config", file.toString(), "conf-check");
    };
  }

  @ParameterizedTest
  @EnumSource(names = {"BIND", "NSD", "KNOT"})
  void accessIsAsMeantAndEverySettingIsCarriedOverOrListed(Kind server) throws Exception {
    kind = server;
    Random random = new Random(SEED);
    for (int i = 0; i < TRIES; i++) {
      List<Intent> zones =
          IntStream.range(0, 4).mapToObj(n -> Intent.random("z" + n, kind, random)).toList();
      Layout layout =
          switch (kind) {
            case BIND -> new BindLayout(random);
            case NSD -> new NsdLayout(random);
            default -> new KnotLayout(random);
          };
      String text = layout.write(zones);
      try {
        convert(text);
        assertThat(config.zones()).hasSameSizeAs(zones);
        zones.forEach(this::assertCarriedOver);
        layout.foreignKeywords().forEach(keyword -> assertListed(keyword, text));
      } catch (AssertionError | ImportException e) {
        throw new AssertionError("with the seed " + SEED + ":\n" + text, e);
      }
    }
  }

  private void assertCarriedOver(Intent zone) {
    assertThat(file(zone.name())).hasToString(zone.name() + ".zone");
    assertThat(zone(zone.name()).settings().secondaries())
        .map(ImportFixture::describe)
        .containsExactlyInAnyOrderElementsOf(
            zone.notified().stream().map(host -> Intent.address(host) + ":53").toList());
    for (int host = 0; host <= Intent.HOSTS; host++) {
      for (String key : List.of("", "k1", "k2")) {
        String address = Intent.address(host);
        assertThat(
                List.of(
                    mayTransfer(zone.name(), address, key), mayQuery(zone.name(), address, key)))
            .as("whether %s %s may transfer and query %s", address, key, zone.name())
            .containsExactly(zone.mayTransfer(host, key), zone.mayQuery(host, key));
      }
    }
  }

  private void assertListed(String keyword, String text) {
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).contains(keyword)) {
        assertThat(notes()).contains("old.conf:" + (i + 1) + ": " + keyword + ": ");
      }
    }
  }
}
