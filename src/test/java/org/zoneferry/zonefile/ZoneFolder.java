package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.zone.Zone;

/** Zone files of example.com in a folder, and what comes of reading them. */
record ZoneFolder(Path folder) {
  static final Name ORIGIN = Name.parse("example.com");

  /** Three lines, which make the least zone. */
  static final String HEAD =
      "$TTL 300\n@ SOA ns.example.net. admin 1 3600 600 86400 60\n@ NS ns.example.net.\n";

  static String everyType() throws IOException {
    try (InputStream in = ZoneFolder.class.getResourceAsStream("every-type.zone")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  static String dump(Zone zone) {
    StringBuilder text = new StringBuilder();
    try {
      MasterFileWriter.write(zone, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  Path write(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Reading.Loaded load(String text) {
    return load(write("main.zone", text));
  }

  Reading.Loaded load(Path file) {
    Reading reading = MasterFile.read(file, ORIGIN, MasterFile.Options.DEFAULTS);
    assertThat(reading).isInstanceOf(Reading.Loaded.class);
    return (Reading.Loaded) reading;
  }

  /** The records that these lines add to {@link #HEAD}. */
  List<String> recordsOf(String lines) {
    return dump(load(HEAD + lines).zone()).lines().skip(2).toList();
  }

  List<Diagnostic> errors(String text) {
    return errors(write("main.zone", text), MasterFile.Options.DEFAULTS);
  }

  List<Diagnostic> errors(Path file, MasterFile.Options options) {
    Reading reading = MasterFile.read(file, ORIGIN, options);
    assertThat(reading).isInstanceOf(Reading.Rejected.class);
    return ((Reading.Rejected) reading).errors();
  }

  static void assertOnly(List<Diagnostic> diagnostics, int line, String cause) {
    assertThat(diagnostics).hasSize(1);
    assertThat(diagnostics.get(0).cause()).contains(cause);
    assertThat(diagnostics.get(0).line()).isEqualTo(line);
  }
}
