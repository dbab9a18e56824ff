package org.zoneferry.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(name = "history", description = "List a zone's kept versions, newest first.")
final class HistoryCommand extends ZoneCommand {
  @Override
  public Integer call() {
    return show(
        client().ask(get()),
        history -> {
          Table table = new Table("SERIAL", "PUBLISHED", "RECORDS", "ADDED", "REMOVED", "SOURCE");
          for (JsonNode version : history.path("versions")) {
            table.row(
                Stream.of("serial", "at", "records", "added", "removed", "source")
                    .map(field -> version.path(field).asText())
                    .toArray(String[]::new));
          }
          table.print(out());
        });
  }
}
