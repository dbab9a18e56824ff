package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Durations;
import org.zoneferry.config.ZoneNames;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The {@code zoneferry} command. */
@Command(
    name = "zoneferry",
    description = "A primary and secondary DNS zone replication server.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.VersionLine.class,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:Done", "1:Failed", "2:Wrong usage"})
public final class Main {
  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The configuration, for a command that needs one.")
  @Nullable Path config;

  @Option(
      names = "--state-dir",
      paramLabel = "FOLDER",
      description = "The state directory of the running server that a command is for.")
  @Nullable Path stateDir;

  private Main() {}

  public static void main(String[] arguments) {
    // A server starts a tenth of a second sooner without picocli's reflection.
    if (arguments.length == 3 && arguments[0].equals("serve") && arguments[1].equals("--config")) {
      System.exit(ServeCommand.serve(Path.of(arguments[2])));
    }
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    int code = commandLine().setOut(out).setErr(err).execute(arguments);
    if (out.checkError() && code == 0) {
      err.println("zoneferry: the output could not be written whole");
      code = 1;
    }
    err.flush();
    return code;
  }

  /** The command definitions, from which the man page and shell completion are made too. */
  public static CommandLine commandLine() {
    CommandLine line = new CommandLine(new Main());
    List.of(
            new DemoCommand(),
            new ServeCommand(),
            new CheckConfigCommand(),
            new CheckZoneCommand(),
            new StatusCommand(),
            new StatsCommand(),
            new ReloadCommand(),
            new ZoneActions.Refresh(),
            new ZoneActions.Cancel(),
            new UpdateCommand(),
            new ZoneActions.Notify(),
            new AddZoneCommand(),
            new ZoneActions.Remove(),
            new ShowConfigCommand(),
            new DumpCommand(),
            new HistoryCommand(),
            new DiffCommand(),
            new ZoneActions.Rollback(),
            new ZoneActions.Approve(),
            new ZoneActions.Pause(),
            new ZoneActions.Resume(),
            new WaitCommand(),
            new KeyCommands.Show(),
            new KeyCommands.Ds(),
            new KeyCommands.Rollover(),
            new KeyCommands.Unsign(),
            new FindCommand(),
            new ResolverCommands.Resolve(),
            new ResolverCommands.CheckDelegation(),
            new ResolverCommands.ListCache(),
            new ResolverCommands.FlushCache(),
            new KeygenCommand(),
            new ImportCommand(),
            new BackupCommand(),
            new VersionCommand(),
            new HelpRequest())
        .forEach(line::addSubcommand);
    return line.setExpandAtFiles(false)
        .registerConverter(Name.class, converter(ZoneNames::parse))
        .registerConverter(Serial.class, converter(Serial::parse))
        .registerConverter(Duration.class, converter(Durations::parse))
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof CommandFailure)) {
                throw failure;
              }
              command.getErr().println("zoneferry: " + failure.getMessage());
              return 1;
            });
  }

  /** The value of an option that stood before the command's name. */
  static @Nullable Path givenFirst(CommandSpec command, String option) {
    return command.root().findOption(option).getValue();
  }

  static String version() {
    return new String(resource("version.txt"), UTF_8).strip();
  }

  /** A file that the build put in the jar. */
  static byte[] resource(String name) {
    try (InputStream in =
        requireNonNull(Main.class.getResourceAsStream("/org/zoneferry/" + name))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    };
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8)));
  }

  static final class VersionLine implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"zoneferry " + version()};
    }
  }
}
