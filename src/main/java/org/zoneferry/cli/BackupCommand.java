package org.zoneferry.cli;

import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "backup", description = "Copy the running server's state to a file.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class BackupCommand extends RemoteCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "The copy. An older one is replaced only by a whole new one.")
  private Path file;

  @Override
  public Integer call() {
    AdminClient client = client();
    Path target = file.toAbsolutePath();
    try {
      if (Files.isDirectory(target)) {
        throw new IOException("it is a folder");
      }
      Path partial =
          Files.createTempFile(requireNonNull(target.getParent()), ".zoneferry-", ".part");
      try (FileOutputStream copy = new FileOutputStream(partial.toFile())) {
        client.download(AdminClient.Request.get("backup"), body -> body.transferTo(copy));
        copy.getFD().sync();
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
      if (json) {
        printJson(Map.of("file", target.toString(), "bytes", Files.size(target)));
      } else {
        out()
            .println(
                "Wrote "
                    + target
                    + " ("
                    + Files.size(target)
                    + " bytes). To restore it, make it zoneferry.db in an empty state directory.");
      }
      return 0;
    } catch (IOException e) {
      throw CommandFailure.ofFile("write", target, e);
    }
  }
}
