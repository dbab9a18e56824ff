package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Writes configuration files into a fresh folder, and reads them. */
abstract class ConfigFixture {
  static final String SECRET = "c2VjcmV0IG9mIHRoZSB0ZXN0cywgMzIgb2N0ZXRzISE=";

  @TempDir Path folder;

  Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text.replace("SECRET", SECRET));
  }

  Config read(String text) throws IOException, ConfigException {
    return ConfigReader.read(write("main.yaml", text));
  }

  /** The problems of a configuration, with paths relative to the folder. */
  List<String> problems(String text) {
    ConfigException failure = catchThrowableOfType(ConfigException.class, () -> read(text));
    assertThat(failure).as("the failure").isNotNull();
    return failure.problems().stream().map(line -> line.replace(folder + "/", "")).toList();
  }

  static InetAddress ip(String text) {
    return Addresses.parseLiteral(text).orElseThrow();
  }

  static List<Peer> primaries(ZoneConfig zone) {
    return ((ZoneSource.Primaries) zone.source()).peers();
  }
}
