package org.zoneferry.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.MasterFileWriter;
import org.zoneferry.zonefile.Reading;

/** Any file is rejected with a reason, or loads as a zone whose printed form loads the same. */
final class MasterFileTarget implements FuzzTarget {
  private static final Name ORIGIN = Name.parse("example.test");
  private static final MasterFile.Options OPTIONS =
      new MasterFile.Options(new SizeLimit(2000, 1 << 20), 3, 100);
  private static final String APEX = "@ 60 SOA ns admin 1 1h 10m 1d 60\n@ NS ns\n";

  private final Path scratch;

  MasterFileTarget(Path scratch) throws IOException {
    this.scratch = scratch;
    Files.writeString(scratch.resolve("part"), "www 60 A 127.0.0.1\n");
  }

  @Override
  public List<byte[]> corpus() {
    List<byte[]> corpus = new ArrayList<>();
    List<String> entries =
        new ArrayList<>(
            List.of(
                "$INCLUDE part sub",
                "$INCLUDE zone",
                "$ORIGIN sub\n$TTL 1h30m\nx TXT ( \"a;b\" \\065 ) ; note",
                "$GENERATE 1-9 h${1,3,x} PTR $.host",
                "pc [AGE:36] 1200 A 127.0.0.1",
                "bücher TXT “quoted”",
                "u TYPE65280 \\# 2 abcd"));
    entries.addAll(linesOfEveryType());
    entries.forEach(entry -> corpus.add((APEX + entry + "\n").getBytes(UTF_8)));
    corpus.add(APEX.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16));
    return corpus;
  }

  @Override
  public void check(byte[] input) throws IOException {
    Reading reading = read(confined(input));
    if (reading instanceof Reading.Loaded loaded) {
      StringBuilder printed = new StringBuilder();
      MasterFileWriter.write(loaded.zone(), printed);
      Reading again = read(printed.toString().getBytes(UTF_8));
      assertThat(again).as("%s", printed).isInstanceOf(Reading.Loaded.class);
      assertThat(ZoneRecords.of(((Reading.Loaded) again).zone()))
          .isEqualTo(ZoneRecords.of(loaded.zone()));
    } else {
      assertThat(((Reading.Rejected) reading).errors()).isNotEmpty();
    }
  }

  /** A file that may hold a directive loses its slashes, so $INCLUDE cannot leave the folder. */
  static byte[] confined(byte[] input) {
    String octets = new String(input, ISO_8859_1);
    return octets.contains("$") ? octets.replace('/', '_').getBytes(ISO_8859_1) : input;
  }

  private Reading read(byte[] content) throws IOException {
    Path file = scratch.resolve("zone");
    Files.deleteIfExists(file); // some file systems flush a file that is overwritten
    return MasterFile.read(Files.write(file, content), ORIGIN, OPTIONS);
  }

  private static List<String> linesOfEveryType() {
    try (InputStream in = MasterFile.class.getResourceAsStream("every-type.zone")) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
