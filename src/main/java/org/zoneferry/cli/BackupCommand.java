package org.zoneferry.cli;

import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.zoneferry.store.BackupFile;
import org.zoneferry.store.StateDirectory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "backup", description = "Copy the running server's state to a file.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class BackupCommand extends RemoteCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "The copy. It replaces only an earlier backup, and only once it is whole.")
  private Path file;

  @Override
  public Integer call() {
    AdminClient client = client();
    Path target = file.toAbsolutePath();
    try {
      Path destination = Files.exists(target) ? target.toRealPath() : target;
      refuseOtherFile(destination);
      Path partial =
          Files.createTempFile(requireNonNull(destination.getParent()), ".zoneferry-", ".part");
      try (FileOutputStream copy = new FileOutputStream(partial.toFile())) {
        client.download(AdminClient.Request.get("backup"), body -> body.transferTo(copy));
        copy.getFD().sync();
        if (!BackupFile.isBackup(partial)) {
          throw new IOException("what the server sent is not a whole backup");
        }
        Files.move(partial, destination, StandardCopyOption.ATOMIC_MOVE);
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

  /** An empty file, as mktemp makes, has nothing to lose. */
  private static void refuseOtherFile(Path target) throws IOException {
    if (Files.isDirectory(target)) {
      throw new IOException("it is a folder");
    }
    if (StateDirectory.isServersFile(target)) {
      throw new IOException("it is part of a server's state; choose another name");
    }
    if (Files.exists(target)
        && !(Files.isRegularFile(target)
            && (Files.size(target) == 0 || BackupFile.isBackup(target)))) {
      throw new IOException("it is not an earlier backup; remove it, or choose another name");
    }
  }
}
