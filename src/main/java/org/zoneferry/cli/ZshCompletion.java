package org.zoneferry.cli;

import java.nio.file.Path;
import java.util.StringJoiner;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Completion for zsh. picocli's own script works there only if the user sources it by hand. */
final class ZshCompletion {
  private ZshCompletion() {}

  static String of(CommandSpec program) {
    StringJoiner names = new StringJoiner("\n  ");
    StringJoiner cases = new StringJoiner("\n  ");
    for (CommandLine line : program.subcommands().values()) {
      CommandSpec command = line.getCommandSpec();
      names.add(
          quote(command.name() + ":" + String.join(" ", command.usageMessage().description())));
      cases.add(command.name() + ") _arguments " + arguments(command) + " ;;");
    }
    return """
        #compdef zoneferry
        local -a subcommands=(
          %s
        )
        if (( CURRENT == 2 )); then
          _describe command subcommands
          return
        fi
        shift words
        (( CURRENT-- ))
        case $words[1] in
          %s
        esac
        """
        .formatted(names, cases);
  }

  private static String arguments(CommandSpec command) {
    StringJoiner specs = new StringJoiner(" ");
    for (OptionSpec option : command.options()) {
      String meaning = String.join(" ", option.description()).replace("]", "\\]");
      for (String name : option.names()) {
        specs.add(
            quote(name + "[" + meaning + "]" + (option.arity().max() > 0 ? value(option) : "")));
      }
    }
    command.positionalParameters().forEach(word -> specs.add(quote(value(word))));
    return specs.toString();
  }

  private static String value(ArgSpec argument) {
    return ":" + argument.paramLabel() + ":" + (argument.type() == Path.class ? "_files" : "( )");
  }

  private static String quote(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }
}
