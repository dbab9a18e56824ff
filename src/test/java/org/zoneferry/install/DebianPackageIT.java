package org.zoneferry.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.zoneferry.install.Launcher.Running;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** Installs the package on this system, so it runs only as root with CI=true, and purges it. */
class DebianPackageIT extends Installation {
  private static final String PACKAGE =
      Launcher.PROJECT.resolve("target/zoneferry_" + Launcher.VERSION + "_all.deb").toString();
  private static final Path CONFIG = Path.of("/etc/zoneferry/zoneferry.yaml");
  private static final Path UNIT = Path.of("/lib/systemd/system/zoneferry.service");
  private static final Path STATE = Path.of("/var/lib/zoneferry");
  private static final Path HOME = Path.of("/usr/lib/zoneferry");

  /** A loopback address on which nothing else is likely to hold port 53. */
  private static final String ADDRESS = "127.53.53.53";

  @Test
  void servesPort53AsItsOwnUserAndSurvivesAnUpgrade() throws Exception {
    assumeTrue(Launcher.inCi(), "skipped, because it installs system-wide; it runs with CI=true");
    assertThat(System.getProperty("user.name")).as("installing needs root").isEqualTo("root");
    assertThat(List.of(CONFIG, STATE, HOME))
        .as("no installation is in the way")
        .noneMatch(Files::exists);
    stopLater(this::purge);

    must(folder, "dpkg", "--install", PACKAGE);
    assertThat(must(folder, "systemd-analyze", "verify", UNIT.toString()))
        .doesNotContain("zoneferry");
    Launcher service = asServiceUser();
    assertThat(service.run("/usr/bin/zoneferry", "check-config").exitCode()).isZero();

    signWith(Launcher.of(folder, "/usr/bin/zoneferry"));

    String withoutZones =
        Files.readString(CONFIG)
            .replace("[\"127.0.0.1\"]", ADDRESS)
            .replace(":8053", ":" + Ports.free());
    Files.writeString(CONFIG, withoutZones);
    Running server = startUnit(service);
    assertThat(server.process().info().user()).hasValue("zoneferry");
    assertUsesCache(server);

    TestServer primary = startPrimary(ADDRESS);
    String edited = withoutZones + zonesFrom(primary);
    Files.writeString(CONFIG, edited);
    for (String reload : unit("ExecReload")) {
      assertThat(
              service
                  .run(words(reload.replace("$MAINPID", "" + server.process().pid())))
                  .exitCode())
          .isZero();
    }
    Dig dig = new Dig(new InetSocketAddress(ADDRESS, 53));
    dig.awaitSerial(ZONE, 1);
    publishChange(primary, dig);
    stop(server);
    primary.close();

    must(folder, "dpkg", "--install", newerPackage());
    assertThat(must(folder, "dpkg-query", "--show", "zoneferry")).contains(Launcher.VERSION + "+1");
    assertThat(CONFIG).hasContent(edited);
    server = startUnit(service);
    dig.awaitSerial(ZONE, 2);
    assertUsesCache(server);
    stop(server);

    // This Java has no cache, and this user cannot make one.
    server = startUnit(service.with("JAVA_HOME", Launcher.javaHome(25)));
    dig.awaitSerial(ZONE, 2);
    stop(server);

    must(folder, "dpkg", "--remove", "zoneferry");
    assertThat(HOME).doesNotExist();
    assertThat(CONFIG).exists();
    assertThat(STATE.resolve("zoneferry.db")).exists();
  }

  /** With the user and the capability that systemd would give it. */
  private Launcher asServiceUser() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    String capability =
        "-all,+"
            + unit("AmbientCapabilities")
                .get(0)
                .substring("CAP_".length())
                .toLowerCase(Locale.ROOT);
    return Launcher.of(
            folder,
            Tools.require("setpriv"),
            "--reuid=" + unit("User").get(0),
            "--regid=" + unit("Group").get(0),
            "--clear-groups",
            "--no-new-privs",
            "--inh-caps=" + capability,
            "--ambient-caps=" + capability)
        .withBarePath();
  }

  private Running startUnit(Launcher service) throws IOException {
    Running server = stopLater(service.start(words(unit("ExecStart").get(0))));
    awaitListening(server);
    return server;
  }

  private static void assertUsesCache(Running server) throws IOException {
    assertThat(Files.readAllLines(Path.of("/proc/" + server.process().pid() + "/cmdline")).get(0))
        .contains("-XX:SharedArchiveFile=" + HOME.resolve("lib/cache"));
  }

  /** The same package under a higher version. */
  private String newerPackage() {
    must(folder, "dpkg-deb", "--raw-extract", PACKAGE, "newer");
    must(folder, "sed", "-i", "s/^Version: .*/&+1/", "newer/DEBIAN/control");
    must(folder, "dpkg-deb", "-Znone", "--build", "newer", "newer.deb");
    return "newer.deb";
  }

  private void purge() {
    must(folder, "dpkg", "--purge", "zoneferry");
    must(folder, "deluser", "--system", "zoneferry");
    assertThat(List.of(CONFIG.getParent(), STATE, HOME, UNIT)).noneMatch(Files::exists);
  }

  private static List<String> unit(String setting) throws IOException {
    return Files.readAllLines(UNIT).stream()
        .filter(line -> line.startsWith(setting + "="))
        .map(line -> line.substring(setting.length() + 1))
        .toList();
  }

  private static String[] words(String command) {
    return command.split(" ", -1);
  }
}
