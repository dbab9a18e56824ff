package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A scratch copy of the demo's configurations and zone, which its user may edit freely. */
final class DemoFolder implements AutoCloseable {
  private static final String PRIMARY = "conf/demo-primary.yaml";
  private static final String SECONDARY = "conf/demo-secondary.yaml";
  private static final String ZONE = "zones/example.com.zone";

  /** The ports that the files name: DNS and admin of the primary, then of the secondary. */
  private static final List<Integer> PORTS = List.of(5300, 8053, 5301, 8054);

  private final Path path;
  private final Map<String, String> ports = new HashMap<>();

  private DemoFolder(Path path) {
    this.path = path;
  }

  static DemoFolder create() throws IOException {
    DemoFolder folder = new DemoFolder(Files.createTempDirectory("zoneferry-demo-"));
    for (int usual : PORTS) {
      int port = usual;
      while (!LoopbackPorts.isFree(port)) {
        port += 2;
      }
      folder.ports.put(Integer.toString(usual), Integer.toString(port));
    }
    for (String name : List.of(PRIMARY, SECONDARY, ZONE)) {
      Path file = folder.path.resolve(name);
      Files.createDirectories(requireNonNull(file.getParent()));
      Files.writeString(file, folder.fill(new String(Main.resource("demo/" + name), UTF_8)));
    }
    return folder;
  }

  Path path() {
    return path;
  }

  Path primary() {
    return path.resolve(PRIMARY);
  }

  Path secondary() {
    return path.resolve(SECONDARY);
  }

  Path logOf(Path config) {
    return path.resolve(config.equals(primary()) ? "primary.log" : "secondary.log");
  }

  /** Puts in the folder's path, and a free port in place of each usual one that is taken. */
  String fill(String text) {
    return Pattern.compile("(?<=127\\.0\\.0\\.1:|-p )\\d+")
        .matcher(text)
        .replaceAll(port -> ports.getOrDefault(port.group(), port.group()))
        .replace("{folder}", path.toString());
  }

  @Override
  public void close() throws IOException {
    new ScratchFolder(path).close();
  }
}
