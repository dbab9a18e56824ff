package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.dns.Entropy;
import org.zoneferry.text.TextFile;

/**
 * The folder that holds a server's state, locked against other servers while it is open. Its small
 * files are kept in memory too, and written once the disk allows it.
 */
public final class StateDirectory implements AutoCloseable {
  private static final String LOCK_FILE = "lock";
  private static final String TOKEN_FILE = "admin-token";
  private static final String ADDRESS_FILE = "admin-address";
  private static final String SERVERS_FILES =
      "lock|admin-token|admin-address|added-zones|keys-[0-9a-f-]+|backup\\.tmp|zoneferry\\.db(-wal|-shm|-journal)?";
  private static final int TOKEN_OCTETS = 32;

  private final Logger log = LoggerFactory.getLogger(StateDirectory.class);
  private final Path path;
  private final Map<String, String> notes = new HashMap<>();
  private final Set<String> unwritten = new TreeSet<>();
  private @Nullable FileChannel lock;
  private boolean exclusive;
  private volatile @Nullable String fault;

  private StateDirectory(Path path) {
    this.path = path;
  }

  /**
   * Creates the folder if it is missing, and takes its lock. One that cannot be written will do if
   * it has a database to serve from.
   */
  public static StateDirectory open(Path path) throws StoreException {
    StateDirectory directory = new StateDirectory(path);
    try {
      directory.lockExclusively();
    } catch (IOException e) {
      if (!Files.isReadable(directory.databaseFile())) {
        throw directory.unusable(e, "set state-dir to a folder that this user can write");
      }
      directory.lockForReading();
    }
    return directory;
  }

  /** Where clients of the admin interface find its token. */
  public static Path tokenFile(Path stateDir) {
    return stateDir.resolve(TOKEN_FILE);
  }

  /** Where they find its address while the server runs, whatever the configuration says by now. */
  public static Path addressFile(Path stateDir) {
    return stateDir.resolve(ADDRESS_FILE);
  }

  /** Whether a file, present or not, is one that a server keeps in its state directory. */
  public static boolean isServersFile(Path file) {
    return Files.exists(file.resolveSibling(LOCK_FILE))
        && String.valueOf(file.getFileName()).matches(SERVERS_FILES);
  }

  /** The admin token, made on first use and readable by this user alone. */
  public synchronized String adminToken() throws StoreException {
    if (recall(TOKEN_FILE).isBlank()) {
      keep(TOKEN_FILE, HexFormat.of().formatHex(Entropy.bytes(TOKEN_OCTETS)) + "\n");
    }
    return recall(TOKEN_FILE).strip();
  }

  public void noteAdminAddress(String address) {
    keep(ADDRESS_FILE, address + "\n");
  }

  @Override
  public synchronized void close() throws IOException {
    try {
      if (exclusive && Files.isWritable(path)) {
        Files.deleteIfExists(addressFile(path));
      }
    } finally {
      unlock();
    }
  }

  Path databaseFile() {
    return path.resolve("zoneferry.db");
  }

  /** The text of a small file; empty if there is none. */
  synchronized String recall(String name) throws StoreException {
    Path file = path.resolve(name);
    try {
      if (!notes.containsKey(name) && Files.exists(file)) {
        notes.put(name, new String(Files.readAllBytes(file), UTF_8));
      }
      return notes.getOrDefault(name, "");
    } catch (IOException e) {
      throw new StoreException("cannot read " + file + " (" + TextFile.cause(e) + ")", e);
    }
  }

  /** The names of the files that match a pattern. */
  List<String> files(String pattern) {
    return Arrays.stream(requireNonNullElse(path.toFile().list(), new String[0]))
        .filter(name -> name.matches(pattern))
        .toList();
  }

  synchronized void keepIfChanged(String name, String text) {
    if (!text.equals(notes.get(name))) {
      keep(name, text);
    }
  }

  synchronized void keep(String name, String text) {
    notes.put(name, text);
    unwritten.add(name);
    catchUp();
  }

  /** Writes the small files that could not be written before. */
  synchronized void catchUp() {
    try {
      claim();
      for (String name : List.copyOf(unwritten)) {
        write(name);
        unwritten.remove(name);
      }
      fault = null;
    } catch (StoreException e) {
      if (fault == null) {
        log.error("local fault: {}", e.getMessage());
      }
      fault = e.getMessage();
    }
  }

  /** Why some small file is not on disk. */
  @Nullable String fault() {
    return fault;
  }

  /** Makes sure of the right to write, also after the folder was read-only or was deleted. */
  synchronized void claim() throws StoreException {
    boolean emptied = !Files.exists(path.resolve(LOCK_FILE));
    if (emptied) {
      unwritten.addAll(notes.keySet());
    }
    try {
      if (emptied || !exclusive) {
        lockExclusively();
      }
    } catch (IOException e) {
      throw unusable(e, "check that its disk has space and is writable");
    }
  }

  private void write(String name) throws StoreException {
    Path file = path.resolve(name);
    Path draft = path.resolve(name + ".new");
    boolean lasting = !name.equals(ADDRESS_FILE);
    try {
      Files.deleteIfExists(draft);
      if (lasting) {
        PrivateFiles.create(draft);
      }
      Files.writeString(draft, notes.getOrDefault(name, ""));
      if (lasting) {
        try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
          written.force(true);
        }
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new StoreException(
          "cannot write %s (%s): check that its disk has space and is writable"
              .formatted(file, TextFile.cause(e)),
          e);
    }
  }

  private void lockExclusively() throws IOException, StoreException {
    Files.createDirectories(path);
    FileChannel channel =
        FileChannel.open(
            path.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    unlock();
    take(channel, false);
    exclusive = true;
  }

  private void lockForReading() throws StoreException {
    try {
      take(FileChannel.open(path.resolve(LOCK_FILE), StandardOpenOption.READ), true);
    } catch (IOException noLockFile) {
      // Then no server that writes is running either.
    }
  }

  private void take(FileChannel channel, boolean shared) throws IOException, StoreException {
    lock = channel;
    if (!tryLock(channel, shared)) {
      unlock();
      throw new StoreException(
          "another server is using the state directory "
              + path
              + ": stop it, or give this one its own state-dir");
    }
  }

  private void unlock() throws IOException {
    exclusive = false;
    if (lock != null) {
      lock.close();
      lock = null;
    }
  }

  private StoreException unusable(IOException cause, String advice) {
    return new StoreException(
        "cannot use the state directory " + path + " (" + TextFile.cause(cause) + "): " + advice,
        cause);
  }

  private static boolean tryLock(FileChannel channel, boolean shared) throws IOException {
    try {
      return channel.tryLock(0, Long.MAX_VALUE, shared) != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }
}
