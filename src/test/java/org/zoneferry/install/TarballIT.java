package org.zoneferry.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.cli.Main;
import org.zoneferry.install.Launcher.Running;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** The tarball, unpacked once, away from the checkout. */
class TarballIT extends Installation {
  private static Path home;
  private static Launcher zoneferry;

  @BeforeAll
  static void unpack(@TempDir Path shared) throws IOException {
    Path place = Files.createDirectory(shared.resolve("opt")).toRealPath();
    String name = "zoneferry-" + Launcher.VERSION;
    must(place, "tar", "xzf", Launcher.PROJECT.resolve("target/" + name + ".tar.gz").toString());
    home = place.resolve(name);
    // A background job inherits an ignored SIGINT, which a terminal's foreground job does not.
    zoneferry =
        Launcher.of(
                shared,
                Tools.require("env"),
                "--default-signal=INT",
                home.resolve("bin/zoneferry").toString())
            .withBarePath();
    assertThat(zoneferry.run("--version")).isEqualTo(Launcher.VERSION_ONLY);
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void replicatesFromItsCacheAndUnpacksNothing(int java) throws IOException {
    Path tmp = Files.createDirectory(folder.resolve("tmp"));
    String options =
        "-Xlog:class+load:file=" + folder.resolve("classes") + " -Djava.io.tmpdir=" + tmp;
    FileTime untouched = Files.getLastModifiedTime(tmp);

    String log =
        replicateWith(
            zoneferry.with("JAVA_HOME", Launcher.javaHome(java)).with("JAVA_OPTS", options));

    assertThat(log).contains("with epoll and recvmmsg");
    assertThat(Files.getLastModifiedTime(tmp)).isEqualTo(untouched);
    assertThat(folder.resolve("classes"))
        .content()
        .contains("org.zoneferry.cli.Server source: shared objects file")
        .doesNotContain("java.lang.ProcessImpl ");
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void signsByTheLauncherAndAsAPlainJar(int java) throws IOException {
    Launcher launcher = zoneferry.with("JAVA_HOME", Launcher.javaHome(java));
    assertThat(signWith(launcher)).doesNotContain("signing is slow");
    signWith(launcher.with("JAVA_OPTS", "-Dzoneferry.noNativeCrypto=true"));
    assertThat(
            signWith(
                Launcher.of(
                    folder,
                    Launcher.javaHome(java) + "/bin/java",
                    "-Dsun.misc.unsafe.memory.access=allow",
                    "-jar",
                    home.resolve("lib/zoneferry.jar").toString())))
        .doesNotContain("signing is slow");
  }

  @Test
  void replicatesOverNio() throws IOException {
    assertThat(replicateWith(zoneferry.with("JAVA_OPTS", "-Dio.netty.transport.noNative=true")))
        .contains("with NIO");
  }

  @Test
  void takesAnotherCollector() throws IOException {
    assertThat(zoneferry.with("JAVA_OPTS", "-XX:+UseSerialGC").run("--version"))
        .isEqualTo(Launcher.VERSION_ONLY);
  }

  @Test
  void runsQuietlyWithAForeignCutOrMissingArchive() throws IOException {
    String java = Path.of(Tools.require("java")).toRealPath().toString();
    Path archive = home.resolve("lib/cache/" + java.replace('/', '_') + "/commands.jsa");
    byte[] foreign = Files.readAllBytes(Path.of(Launcher.javaHome(25), "lib/server/classes.jsa"));
    Path good = Files.move(archive, folder.resolve("good.jsa"));
    try {
      for (byte[] bad : List.of(foreign, Arrays.copyOf(Files.readAllBytes(good), 1 << 20))) {
        Files.write(archive, bad);
        assertThat(zoneferry.run("--version")).isEqualTo(Launcher.VERSION_ONLY);
      }
      Files.delete(archive);
      assertThat(zoneferry.run("--version")).isEqualTo(Launcher.VERSION_ONLY);
    } finally {
      Files.move(good, archive, StandardCopyOption.REPLACE_EXISTING);
    }
  }

  @Test
  void manPageDescribesEveryCommand() {
    String page =
        must(home, "man", "--warnings", "-E", "ascii", "-l", "share/man/man1/zoneferry.1.gz");
    assertThat(page).doesNotContain("troff:").contains("rollback ZONE SERIAL", "--timeout");
    Main.commandLine()
        .getSubcommands()
        .keySet()
        .forEach(name -> assertThat(page).contains("\n   " + name));
  }

  @Test
  void bashCompletesCommandsAndOptions() {
    String script =
        """
        source share/bash-completion/completions/zoneferry
        compopt() { :; } # the real one works only at a prompt
        offer() { COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"; _complete_zoneferry; echo "${COMPREPLY[*]}"; }
        offer zoneferry rollb
        offer zoneferry wait --time
        """;
    assertThat(must(home, "bash", "-c", script).lines().map(String::strip))
        .containsExactly("rollback", "--timeout");
  }

  @Test
  void zshCompletesCommandsAndOptions() {
    // Completion works only in an interactive shell, so one is driven through a terminal.
    String script =
        """
        zmodload zsh/zpty
        zpty shell zsh -f
        zpty -w shell 'fpath+=$PWD/share/zsh/vendor-completions; autoload compinit; compinit -u -D'
        zpty -w shell 'zoneferry() { echo "ran $*"; exit; }'
        zpty -w shell $'zoneferry wai\\t--time\\t3s'
        zpty -r shell
        """;
    Tools.require("zsh");
    assertThat(Tools.run(home, "timeout", "30", "zsh", "-fc", script).output())
        .contains("ran wait --timeout 3s");
  }

  @Test
  void demoTourWorksAndCtrlCLeavesNothing() throws IOException {
    Tools.require("dig");
    Running demo = startDemo();
    String tour =
        demo.out()
            .substring(demo.out().indexOf("Things to try"))
            .lines()
            .filter(line -> line.startsWith("  "))
            .collect(Collectors.joining("\n", "shopt -s expand_aliases\n", "\n"));
    // Two commands are meant to fail; any other failure ends the script.
    String script =
        tour.replace("--timeout 3s", "--timeout 3s || echo fell behind")
            .replace("; zoneferry diff", " || echo was held; zoneferry diff");

    TestServer.Output output = Launcher.of(folder, Tools.require("bash"), "-ec", script).run();

    assertThat(output.exitCode()).as(output.toString()).isZero();
    assertThat(output.out())
        .containsSubsequence("192.0.2.80", "primary", "fell behind", "was held", "-", "RRSIG");
    int port = Integer.parseInt(tour.replaceFirst("(?s).* -p (\\d+).*", "$1"));
    assertThat(new Dig(port).answers("www.example.com", "A")).containsExactly("192.0.2.80");
    assertThat(new Dig(port).answers("newer.example.com", "A")).containsExactly("192.0.2.100");
    assertLeavesNothing(demo, "INT");
  }

  @Test
  void demoLeavesNothingAfterSigterm() throws IOException {
    assertLeavesNothing(startDemo(), "TERM");
  }

  private Running startDemo() throws IOException {
    Path tmp = Files.createDirectory(folder.resolve("tmp"));
    Running demo = stopLater(zoneferry.with("JAVA_OPTS", "-Djava.io.tmpdir=" + tmp).start("demo"));
    eventually(() -> assertThat(demo.out()).as(demo.err()).contains("Ctrl-C stops"));
    assertThat(demo.out()).containsPattern("example\\.com\\. +secondary +ok");
    return demo;
  }

  private void assertLeavesNothing(Running demo, String signal) throws IOException {
    List<ProcessHandle> servers = demo.process().descendants().toList();
    demo.signal(signal);
    assertThat(demo.end().exitCode()).isZero();
    assertThat(servers).hasSize(2).noneMatch(ProcessHandle::isAlive);
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
  }
}
