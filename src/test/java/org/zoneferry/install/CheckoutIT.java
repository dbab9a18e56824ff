package org.zoneferry.install;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.zoneferry.install.Launcher.Running;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** A fresh clone, which holds what is committed rather than what is in the work tree. */
class CheckoutIT extends Installation {
  @Test
  void twoLaunchersAtOnceBuildOnceAndThenReplicate() throws IOException {
    Tools.require("mvn");
    must(folder, "git", "clone", "--quiet", "file://" + Launcher.PROJECT, "a clone");
    Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
    Path link =
        Files.createSymbolicLink(elsewhere.resolve("zf"), Path.of("../a clone/ops/zoneferry"));
    Launcher zoneferry =
        Launcher.of(elsewhere, link.toString()).with("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");

    Running first = stopLater(zoneferry.start("--version"));
    Running second = stopLater(zoneferry.start("--version"));

    for (TestServer.Output output : List.of(first.end(), second.end())) {
      assertThat(output.exitCode()).as(output.err()).isZero();
      assertThat(output.out()).isEqualTo(Launcher.VERSION_ONLY.out());
    }
    assertThat(first.err() + second.err())
        .containsOnlyOnce("building")
        .doesNotContain("without a start-up cache");
    assertThat(replicateWith(zoneferry)).doesNotContain("building");
    assertThat(must(folder.resolve("a clone"), "git", "status", "--porcelain")).isEmpty();
  }
}
