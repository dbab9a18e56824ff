package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import org.zoneferry.dns.Entropy;
import org.zoneferry.text.TextFile;

/** The folder that holds a server's state, locked against other servers while it is open. */
public final class StateDirectory implements AutoCloseable {
  private static final String TOKEN_FILE = "admin-token";
  private static final int TOKEN_OCTETS = 32;

  private final Path path;
  private final FileChannel lock;

  private StateDirectory(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Creates the folder if it is missing, and takes its lock. */
  public static StateDirectory open(Path path) throws StoreException {
    try {
      Files.createDirectories(path);
      FileChannel lock =
          FileChannel.open(
              path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new StoreException(
            "another server is using the state directory "
                + path
                + ": stop it, or give this one its own state-dir");
      }
      return new StateDirectory(path, lock);
    } catch (IOException e) {
      throw new StoreException(
          "cannot use the state directory "
              + path
              + " ("
              + TextFile.cause(e)
              + "): set state-dir to a folder that this user can write",
          e);
    }
  }

  /** Where clients of the admin interface find its token. */
  public static Path tokenFile(Path stateDir) {
    return stateDir.resolve(TOKEN_FILE);
  }

  /** Whether a file, present or not, is one that a server keeps in its state directory. */
  public static boolean isServersFile(Path file) {
    return Files.exists(file.resolveSibling("lock"))
        && String.valueOf(file.getFileName())
            .matches("lock|admin-(token|address)|backup\\.tmp|zoneferry\\.db(-wal|-shm|-journal)?");
  }

  /** The admin token, made on first use and readable by this user alone. */
  public String adminToken() throws StoreException {
    Path file = tokenFile(path);
    try {
      String token =
          Files.exists(file) ? new String(Files.readAllBytes(file), US_ASCII).strip() : "";
      if (token.isEmpty()) {
        token = HexFormat.of().formatHex(Entropy.bytes(TOKEN_OCTETS));
        Files.deleteIfExists(file);
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.writeString(file, token + "\n");
      }
      return token;
    } catch (IOException e) {
      throw new StoreException("cannot read or create " + file + " (" + TextFile.cause(e) + ")", e);
    }
  }

  Path databaseFile() {
    return path.resolve("zoneferry.db");
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }
}
