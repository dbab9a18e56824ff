package org.zoneferry.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds and runs the outside programs that some tests need. */
public final class Tools {
  private Tools() {}

  /** What a program printed, on both streams, and how it ended. */
  public record Result(int exitCode, String output) {}

  /**
   * The path of a program. Where it is absent the test is skipped, except in CI, where it fails.
   */
  public static String require(String program) {
    Optional<Path> found =
        Stream.of((System.getenv("PATH") + ":/usr/sbin:/usr/local/sbin").split(":", -1))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty() && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(program + " is not installed, and CI may not skip tests");
    }
    assumeTrue(found.isPresent(), "skipped, because " + program + " is not installed");
    return found.get().toString();
  }

  /** Makes NAME.key and the certificate NAME.pem. {@code options} are for {@code openssl req}. */
  public static void certify(Path folder, String name, String options) {
    String arguments =
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -keyout %1$s.key -out %1$s.pem %2$s"
            .formatted(name, options);
    Result result = run(folder, "openssl", arguments.split(" "));
    assertThat(result.exitCode()).as(result.output()).isZero();
  }

  /** Runs a program to its end in {@code folder}. */
  public static Result run(Path folder, String program, String... arguments) {
    List<String> command = new ArrayList<>(List.of(require(program)));
    command.addAll(List.of(arguments));
    try {
      Process process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Result(process.waitFor(), output);
    } catch (IOException | InterruptedException e) {
      throw new AssertionError("could not run " + command, e);
    }
  }
}
