package org.zoneferry.config.migrate;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.text.TextFile;

/** Follows include statements, with their wildcards. */
final class Includes {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_FILES = 1_000_000;

  /** Parses one included file. */
  interface Reader {
    void read(Path file, String text) throws ImportException;
  }

  private int depth;
  private int files;

  void follow(Directive include, Path folder, Reader reader) throws ImportException {
    if (++depth > MAX_DEPTH) {
      throw failure(
          include,
          "includes are nested more than " + MAX_DEPTH + " deep; does a file include itself?");
    }
    try {
      for (Path file : expand(folder.resolve(include.value()).normalize())) {
        if (++files > MAX_FILES) {
          throw failure(include, "more than " + MAX_FILES + " files are included");
        }
        reader.read(file, TextFile.read(file));
      }
    } catch (IOException e) {
      throw failure(
          include, "cannot read " + folder.resolve(include.value()) + ": " + TextFile.cause(e));
    } catch (IllegalArgumentException e) {
      throw failure(include, "this is not a usable path or pattern");
    }
    depth--;
  }

  private static List<Path> expand(Path pattern) throws IOException {
    Path parent = pattern.getParent();
    if (parent == null || !hasWildcard(pattern.toString()) || Files.exists(pattern)) {
      return List.of(pattern);
    }
    List<Path> matches = new ArrayList<>();
    for (Path folder : expand(parent)) {
      if (Files.isDirectory(folder)) {
        try (DirectoryStream<Path> entries =
            Files.newDirectoryStream(folder, pattern.getFileName().toString())) {
          entries.forEach(matches::add);
        }
      }
    }
    return matches.stream()
        .filter(file -> !file.getFileName().toString().startsWith("."))
        .sorted()
        .toList();
  }

  private static boolean hasWildcard(String text) {
    return text.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
  }

  private static ImportException failure(Directive include, String cause) {
    return new ImportException(include.file(), include.line(), cause);
  }
}
