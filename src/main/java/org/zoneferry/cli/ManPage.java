package org.zoneferry.cli;

import java.util.List;
import java.util.StringJoiner;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The man page, in roff, from the command definitions. */
final class ManPage {
  private final StringBuilder roff = new StringBuilder();

  private ManPage() {}

  static String of(CommandSpec program) {
    ManPage page = new ManPage();
    page.write(program);
    return page.roff.toString();
  }

  private void write(CommandSpec program) {
    request(".TH ZONEFERRY 1 \"\" \"Zoneferry " + Main.version() + "\"");
    request(".nh");
    request(".ad l");
    request(".SH NAME");
    text(program.name() + " - " + String.join(" ", program.usageMessage().description()));
    request(".SH SYNOPSIS");
    text(program.name() + " COMMAND [ARGUMENT]...");
    request(".SH OPTIONS");
    program.options().forEach(this::argument);
    request(".SH COMMANDS");
    program.subcommands().values().forEach(command -> command(command.getCommandSpec()));
    request(".SH EXIT STATUS");
    program.usageMessage().exitCodeList().forEach(this::item);
    request(".SH ENVIRONMENT");
    item("ZONEFERRY_CONFIG", "The configuration, where --config is not given.");
    item("JAVA_HOME", "The Java to run on, 17 or later. Default: the one on the PATH.");
    item("JAVA_OPTS", "More flags for Java, which override the launcher's.");
    request(".SH SEE ALSO");
    text("The manual, in /usr/share/doc/zoneferry/docs or the tarball's docs folder.");
  }

  private void command(CommandSpec command) {
    List<OptionSpec> options =
        command.options().stream()
            .filter(option -> !option.usageHelp() && !option.versionHelp())
            .toList();
    StringJoiner synopsis = new StringJoiner(" ").add(command.name());
    command
        .positionalParameters()
        .forEach(
            word ->
                synopsis.add(
                    word.arity().min() > 0 ? word.paramLabel() : "[" + word.paramLabel() + "]"));
    request(".SS " + escape(synopsis.toString()));
    text(String.join(" ", command.usageMessage().description()));
    command.positionalParameters().forEach(this::argument);
    options.forEach(this::argument);
  }

  private void argument(ArgSpec argument) {
    String label = argument.paramLabel();
    if (argument instanceof OptionSpec option) {
      label = String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + label : "");
    }
    item(label, String.join(" ", argument.description()));
  }

  private void item(String label, String meaning) {
    request(".TP");
    request("\\fB" + escape(label) + "\\fR");
    text(meaning);
  }

  /** The zero-width character keeps a line that starts with a dot from being read as a request. */
  private void text(String text) {
    request("\\&" + escape(text));
  }

  private void request(String line) {
    roff.append(line).append('\n');
  }

  private static String escape(String text) {
    return text.replace("\\", "\\e").replace("-", "\\-");
  }
}
