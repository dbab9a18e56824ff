package org.zoneferry.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.zoneferry.testing.TestServer.Output;
import org.zoneferry.testing.Tools;

/** An installed {@code zoneferry} command, with the folder and environment it is run in. */
record Launcher(List<String> command, Path folder, Map<String, String> environment) {
  static final String VERSION = System.getProperty("zoneferry.version");
  static final Output VERSION_ONLY = new Output(0, "zoneferry " + VERSION + "\n", "");
  static final Path PROJECT = Path.of("").toAbsolutePath();

  /** All that an installed launcher may need, besides Java. */
  private static final List<String> BASIC_TOOLS =
      List.of("bash", "flock", "mkdir", "mv", "readlink", "rm", "touch");

  /** A process whose output goes to files. */
  record Running(Process process, Path outFile, Path errFile) implements AutoCloseable {
    String out() throws IOException {
      return Files.readString(outFile);
    }

    String err() throws IOException {
      return Files.readString(errFile);
    }

    void signal(String name) {
      String kill = "kill -" + name + " " + process.pid();
      assertThat(Tools.run(PROJECT, "sh", "-c", kill).exitCode()).isZero();
    }

    Output end() throws IOException {
      process.onExit().orTimeout(10, TimeUnit.MINUTES).join();
      return new Output(process.exitValue(), out(), err());
    }

    @Override
    public void close() {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }

  static Launcher of(Path folder, String... command) {
    return new Launcher(List.of(command), folder, Map.of());
  }

  /** The home of an installed Java. Without one the test is skipped, or in CI fails. */
  static String javaHome(int version) throws IOException {
    List<Path> homes = new ArrayList<>(List.of(Path.of(System.getProperty("java.home"))));
    if (Files.isDirectory(Path.of("/usr/lib/jvm"))) {
      try (Stream<Path> installed = Files.list(Path.of("/usr/lib/jvm"))) {
        homes.addAll(installed.toList());
      }
    }
    for (Path home : homes) {
      Path release = home.resolve("release");
      if (Files.exists(release)
          && Files.readString(release).contains("JAVA_VERSION=\"" + version)) {
        return home.toString();
      }
    }
    assumeTrue(inCi(), "skipped, because Java " + version + " is not in /usr/lib/jvm");
    throw new AssertionError("Java " + version + " is not installed, and CI may not skip tests");
  }

  static boolean inCi() {
    return "true".equals(System.getenv("CI"));
  }

  Launcher with(String variable, String value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(variable, value);
    return new Launcher(command, folder, more);
  }

  /** With a PATH that holds only the system's Java and a few basic tools, and so no Maven. */
  Launcher withBarePath() throws IOException {
    Path bin = Files.createDirectory(folder.resolve("bare-path"));
    for (String tool : Stream.concat(BASIC_TOOLS.stream(), Stream.of("java")).toList()) {
      Files.createSymbolicLink(bin.resolve(tool), Path.of(Tools.require(tool)));
    }
    return with("PATH", bin.toString());
  }

  Running start(String... arguments) throws IOException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(command.stream(), Stream.of(arguments)).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.contains("JAVA_"));
    builder.environment().putAll(environment);
    return new Running(builder.start(), out, err);
  }

  Output run(String... arguments) throws IOException {
    try (Running running = start(arguments)) {
      return running.end();
    }
  }
}
