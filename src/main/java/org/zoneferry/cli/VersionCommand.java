package org.zoneferry.cli;

import java.util.Map;
import picocli.CommandLine.Command;

@Command(name = "version", description = "Print this program's version.")
final class VersionCommand extends BaseCommand {
  @Override
  public Integer call() {
    if (json) {
      printJson(Map.of("version", Main.version()));
    } else {
      spec.commandLine().printVersionHelp(out());
    }
    return 0;
  }
}
