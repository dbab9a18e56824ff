package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStreamReader;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "dump", description = "Print a zone as a master file.")
final class DumpCommand extends ZoneCommand {
  @Option(names = "--serial", paramLabel = "N", description = "A kept or held version.")
  private @Nullable Serial serial;

  @Override
  public Integer call() {
    client()
        .download(
            get().with("serial", serial).with("json", json),
            body -> new InputStreamReader(body, UTF_8).transferTo(out()));
    return 0;
  }
}
