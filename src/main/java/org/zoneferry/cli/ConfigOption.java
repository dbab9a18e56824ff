package org.zoneferry.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Finds the configuration file. */
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class ConfigOption {
  private static final String VARIABLE = "ZONEFERRY_CONFIG";
  private static final List<String> USUAL =
      List.of("zoneferry.yaml", "conf/zoneferry.yaml", "/etc/zoneferry/zoneferry.yaml");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description =
          "The configuration. Default: $ZONEFERRY_CONFIG, else the first of zoneferry.yaml, conf/zoneferry.yaml and /etc/zoneferry/zoneferry.yaml.")
  private @Nullable Path file;

  Path path() {
    Path given = file != null ? file : Main.givenFirst(command, "--config");
    if (given != null) {
      return given;
    }
    String named = System.getenv(VARIABLE);
    if (named != null && !named.isEmpty()) {
      return Path.of(named);
    }
    return USUAL.stream()
        .map(Path::of)
        .filter(Files::exists)
        .findFirst()
        .orElseThrow(
            () ->
                new CommandFailure(
                    "found no configuration in "
                        + String.join(", ", USUAL)
                        + ": name one with --config or "
                        + VARIABLE));
  }
}
