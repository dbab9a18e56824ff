package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the man page and shell completion for the packages, laid out as in {@code /usr/share}. */
public final class ShellHelp {
  private ShellHelp() {}

  public static void main(String[] arguments) throws IOException {
    Path share = Path.of(arguments[0]);
    CommandLine line = Main.commandLine();
    Files.writeString(
        place(share, "bash-completion/completions", "zoneferry"),
        AutoComplete.bash("zoneferry", line));
    Files.writeString(
        place(share, "zsh/vendor-completions", "_zoneferry"),
        ZshCompletion.of(line.getCommandSpec()));
    try (OutputStream page =
        new GZIPOutputStream(Files.newOutputStream(place(share, "man/man1", "zoneferry.1.gz")))) {
      page.write(ManPage.of(line.getCommandSpec()).getBytes(UTF_8));
    }
  }

  private static Path place(Path share, String folder, String name) throws IOException {
    return Files.createDirectories(share.resolve(folder)).resolve(name);
  }
}
