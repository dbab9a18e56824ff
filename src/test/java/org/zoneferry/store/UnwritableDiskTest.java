package org.zoneferry.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.sqlite.util.LibraryLoaderUtil;
import org.zoneferry.cli.Main;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.testing.Tools;

/** A server that starts on a disk that it cannot write. */
class UnwritableDiskTest extends SecondaryTest {
  /** Root is bound by a file's permissions only without its capabilities. */
  private static final List<String> UNPRIVILEGED =
      System.getProperty("user.name").equals("root")
          ? List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override")
          : List.of();

  @Test
  void whatACrashLeftInTheLogIsServedAndUpdatesResumeWithTheDisk() throws IOException {
    primary.publish(1, OLD).start();
    secondary.configure(following("", "")).spawn().awaitState(ZONE, "ok");
    secondary.close();
    primary.publish(2, NEW);
    permit("a-w");
    secondary.spawnUnder(UNPRIVILEGED, Main.class).awaitError(ZONE, "local fault", "writable");
    assertThat(secondary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");

    permit("u+w");
    secondary.dig.awaitSerial(ZONE, 2);
    assertThat(secondary.cli("status").err()).isEmpty();
    primary.stop();
    assertThat(secondary.restart().dig.serial(ZONE)).isEqualTo(2);
  }

  @Test
  void anOlderFormatIsServedWithoutTokenOrLockAndMigratedLater() throws IOException {
    Path state = Files.createDirectories(secondary.folder.resolve("state"));
    try (InputStream in = new GZIPInputStream(getClass().getResourceAsStream("format-1.db.gz"))) {
      Files.copy(in, Sql.databaseOf(secondary));
    }
    permit("a-w");
    secondary
        .configure("zones: [{name: paused.test, primaries: '127.0.0.1:" + Ports.free() + "'}]")
        .spawnUnder(UNPRIVILEGED, Main.class);
    assertThat(secondary.dig.answers("www.paused.test.", "A")).containsExactly("192.0.2.3");
    assertThat(secondary.cli("status").err()).contains("local fault", state.toString());
    assertThat(secondary.get("/metrics").body()).contains("zoneferry_local_faults 1");

    permit("u+w");
    eventually(() -> secondary.must("resume", "paused.test"));
    assertThat(secondary.cli("history", "paused.test", "--json").json().path("versions"))
        .hasSize(3);
  }

  @Test
  void aFullDiskDoesNotStopAStart() throws IOException {
    startAtSerialOne();
    secondary.close();
    primary.publish(2, NEW);
    String library = LibraryLoaderUtil.getNativeLibName(); // the server could not unpack it
    try (InputStream in =
        getClass()
            .getResourceAsStream(LibraryLoaderUtil.getNativeLibResourcePath() + "/" + library)) {
      Files.copy(in, folder.resolve(library));
    }
    secondary
        .spawnUnder(
            List.of("prlimit", "--fsize=8192:unlimited"),
            Main.class,
            "-Dorg.sqlite.lib.path=" + folder)
        .awaitError(ZONE, "local fault", "disk");
    assertThat(secondary.dig.answers(WWW, "A")).containsExactly("192.0.2.1");
    String pid = Long.toString(secondary.process().pid());
    Tools.run(folder, "prlimit", "--pid", pid, "--fsize=unlimited");
    secondary.dig.awaitSerial(ZONE, 2);
  }

  private void permit(String mode) {
    assertThat(Tools.run(secondary.folder, "chmod", "-R", mode, "state").exitCode()).isZero();
  }
}
