package org.zoneferry.zonefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.zonefile.ZoneFolder.HEAD;
import static org.zoneferry.zonefile.ZoneFolder.dump;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.zoneferry.dns.Type;
import org.zoneferry.testing.Tools;

/** The text that BIND, Knot and NSD read and write. */
class PeerAgreementTest {
  private ZoneFolder files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new ZoneFolder(folder);
  }

  @Test
  void theSampleHasEveryTypeThatBindLoads() throws IOException {
    Set<String> types = new HashSet<>(List.of("MD", "MF")); // BIND knows these, but refuses them
    RecordText.parse(ZoneFolder.everyType(), ZoneFolder.ORIGIN)
        .forEach(record -> types.add(Type.toText(record.type())));
    List<String> known =
        Tools.run(files.folder(), "named-rrchecker", "-T").output().lines().toList();
    assertThat(types).containsAll(known);
  }

  @Test
  void everyTypeIsReadAsBindReadsIt() throws IOException {
    Path sample = files.write("sample", ZoneFolder.everyType());
    String ours = dump(files.load(sample).zone());
    String binds = compiled(sample);
    assertThat(compiled(files.write("ours", ours))).isEqualTo(binds);
    assertThat(dump(files.load(files.write("binds", binds)).zone())).isEqualTo(ours);
  }

  @Test
  void everyTypeIsWrittenSoThatKnotAndNsdLoadIt() throws IOException {
    assertLoadsInKnotAndNsd(dump(files.load(ZoneFolder.everyType()).zone()));
  }

  @Test
  void textThatOnePeerRefusesIsWrittenInTheGenericForm() {
    List<String> data =
        List.of(
            "CAA 0 Issue x",
            "CAA 0 sixteencharacter x",
            "KEY 49152 3 8",
            "IPSECKEY 1 0 0 . AQID",
            "HTTPS 1 . ech",
            "NSEC @ TYPE0 A",
            "CSYNC 1 1 TYPE0",
            "NSEC3 2 0 0 - 00");
    String dump =
        dump(
            files
                .load(
                    HEAD
                        + data.stream()
                            .map(text -> "00 " + text + "\n")
                            .collect(Collectors.joining()))
                .zone());
    assertThat(dump.lines().skip(2)).hasSameSizeAs(data).allMatch(line -> line.contains(" \\# "));
    assertLoadsInKnotAndNsd(dump);
    assertThat(dump(files.load(compiled(files.write("ours", dump))).zone())).isEqualTo(dump);
  }

  private void assertLoadsInKnotAndNsd(String dump) {
    files.write("dump", dump);
    Tools.Result nsd = Tools.run(files.folder(), "nsd-checkzone", "example.com", "dump");
    assertThat(nsd.exitCode()).as(nsd.output()).isZero();
    Tools.Result knot =
        Tools.run(files.folder(), "kzonecheck", "-v", "-d", "off", "-o", "example.com", "dump");
    assertThat(knot.exitCode()).as(knot.output()).isZero();
  }

  private String compiled(Path file) {
    Tools.Result result =
        Tools.run(
            files.folder(),
            "named-compilezone",
            "-i",
            "none",
            "-k",
            "ignore",
            "-o",
            "compiled",
            "example.com",
            file.toString());
    assertThat(result.exitCode()).as(result.output()).isZero();
    try {
      return Files.readString(files.folder().resolve("compiled"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
