package org.zoneferry.zonefile;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** Opens the files of one zone, and notes them for its {@link FileSet}. */
final class SourceFiles {
  /** Far above real use. Without it, a few files that include each other often would never end. */
  private static final int MAX_OPENED = 100_000;

  private static final int MAX_PATH_LENGTH = 4096;

  private final Map<Path, FileSet.Stamp> stamps = new LinkedHashMap<>();
  private final Map<Path, Path> relativeIncludes = new LinkedHashMap<>();
  private final CRC32C checksum = new CRC32C();
  private long length;
  private int opened;

  /**
   * Finds an included file beside the file that names it, beside the zone's, or in a folder above
   * that: BIND's paths start at its {@code directory}, below which zone files usually lie.
   */
  Path resolve(String name, Path including, Path zoneFile, Consumer<String> warnings) {
    if (name.length() > MAX_PATH_LENGTH) {
      throw new SyntaxException("the file name is longer than " + MAX_PATH_LENGTH + " characters");
    }
    try {
      Path written = Path.of(name);
      if (written.isAbsolute()) {
        return written;
      }
      Path found = search(written, including, zoneFile, warnings);
      relativeIncludes.putIfAbsent(written, found);
      return found;
    } catch (InvalidPathException e) {
      throw new SyntaxException('"' + name + "\" is not a file name: " + e.getReason());
    }
  }

  Map<Path, Path> relativeIncludes() {
    return relativeIncludes;
  }

  private Path search(Path name, Path including, Path zoneFile, Consumer<String> warnings) {
    Path near = including.resolveSibling(name);
    if (stamp(near).isReadable()) {
      return near;
    }
    Path far = zoneFile.resolveSibling(name);
    if (stamp(far).isReadable()) {
      return far;
    }
    // A file that is there but unreadable must not give way to another.
    if (Files.notExists(near) && Files.notExists(far)) {
      Path folder = zoneFile.toAbsolutePath().normalize().resolveSibling("");
      while ((folder = folder.getParent()) != null) {
        Path above = folder.resolve(name);
        if (stamp(above).isReadable()) {
          warnings.accept(name + " is not beside the zone's file, so " + above + " is read");
          return above;
        }
      }
    }
    return near;
  }

  /** The file's state before it was first read. */
  FileSet.Stamp stamp(Path file) {
    FileSet.Stamp stamp = stamps.get(file);
    if (stamp == null) {
      stamp = FileSet.Stamp.of(file.toAbsolutePath());
      stamps.put(file, stamp);
    }
    return stamp;
  }

  boolean isExhausted() {
    return opened > MAX_OPENED;
  }

  InputStream open(Path file) throws IOException {
    if (++opened > MAX_OPENED) {
      throw new IOException("the zone has more than " + MAX_OPENED + " $INCLUDE lines");
    }
    if (!stamp(file).isReadable()) {
      throw new IOException(whyUnreadable(file));
    }
    length += stamp(file).size();
    return new CheckedInputStream(new FileInputStream(file.toFile()), checksum);
  }

  FileSet toFileSet() {
    return new FileSet(
        new ArrayList<>(stamps.values()), length << Integer.SIZE | checksum.getValue());
  }

  private static String whyUnreadable(Path file) {
    if (Files.notExists(file)) {
      return "it does not exist";
    }
    return Files.exists(file) && !Files.isRegularFile(file)
        ? "it is not a regular file"
        : "permission is denied";
  }
}
