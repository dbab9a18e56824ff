package org.zoneferry.cli;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "help", description = "List the commands, or explain one.")
final class HelpRequest extends BaseCommand {
  @Parameters(arity = "0..1", paramLabel = "COMMAND", description = "The command to explain.")
  private @Nullable String name;

  @Override
  public Integer call() {
    CommandLine program = spec.root().commandLine();
    CommandLine subject = name == null ? program : program.getSubcommands().get(name);
    if (subject == null) {
      throw wrongUsage("there is no command " + name + "; zoneferry help lists them");
    }
    if (json) {
      printJson(
          new TreeMap<>(
              Map.of(
                  "command",
                  subject.getCommandName(),
                  "help",
                  subject.getUsageMessage(CommandLine.Help.Ansi.OFF))));
    } else {
      subject.usage(out());
    }
    return 0;
  }
}
