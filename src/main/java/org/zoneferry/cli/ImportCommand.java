package org.zoneferry.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Map;
import org.zoneferry.config.migrate.ImportException;
import org.zoneferry.config.migrate.Imported;
import org.zoneferry.config.migrate.Importer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description =
        "Print a configuration equivalent to a named.conf, nsd.conf or knot.conf, and list what could not be carried over.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class ImportCommand extends BaseCommand {
  @Parameters(paramLabel = "FILE", description = "The other server's configuration.")
  private Path file;

  @Override
  public Integer call() {
    try {
      Imported imported = Importer.convert(file);
      if (json) {
        printJson(
            Map.of(
                "configuration", imported.yaml(), "not_carried_over", imported.notCarriedOver()));
      } else {
        out().print(imported.yaml());
        out().flush();
        imported.notCarriedOver().forEach(err()::println);
      }
      return 0;
    } catch (ImportException e) {
      throw new CommandFailure(requireNonNull(e.getMessage()), e);
    }
  }
}
