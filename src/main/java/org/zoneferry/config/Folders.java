package org.zoneferry.config;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.zoneferry.dns.Name;
import org.zoneferry.text.TextFile;

/** Finds the files that {@code include} and {@code files} stand for. */
final class Folders {
  private static final List<String> CONFIGURATIONS = List.of(".yaml", ".yml", ".json");
  private static final List<String> LEFTOVERS =
      List.of("~", ".bak", ".orig", ".swp", ".tmp", ".jnl", ".jbk", ".dpkg-old", ".dpkg-dist");

  private Folders() {}

  static List<Path> included(Setting node) {
    Path path = Values.path(node);
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    return list(path).stream().filter(file -> endsInAny(file, CONFIGURATIONS)).toList();
  }

  /** The files that match a pattern, each with the zone that its {@code *} names. */
  static Map<Path, Name> zoneFiles(Setting node, Problems problems) {
    Path pattern = Values.path(node);
    Path folder = pattern.getParent();
    String[] fixed = String.valueOf(pattern.getFileName()).split("\\*", -1);
    if (folder == null || fixed.length != 2) {
      throw Values.expected("a pattern with one * in the file's name, such as zones/*.zone", node);
    }
    Map<Path, Name> zones = new LinkedHashMap<>();
    for (Path file : list(folder)) {
      String name = file.getFileName().toString();
      int end = name.length() - fixed[1].length();
      boolean matches =
          end > fixed[0].length() && name.startsWith(fixed[0]) && name.endsWith(fixed[1]);
      if (matches && !(fixed[1].isEmpty() && endsInAny(file, LEFTOVERS))) {
        try {
          zones.put(file, ZoneNames.parseStrictly(name.substring(fixed[0].length(), end)));
        } catch (IllegalArgumentException e) {
          problems.warn(node, "skipped " + Wording.quote(name) + ", whose name is not a zone's");
        }
      }
    }
    if (zones.isEmpty()) {
      problems.warn(node, "no file matches " + pattern);
    }
    return zones;
  }

  /** The files of a folder in name order, without hidden ones. */
  private static List<Path> list(Path folder) {
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        if (!entry.getFileName().toString().startsWith(".") && !Files.isDirectory(entry)) {
          files.add(entry);
        }
      }
    } catch (IOException e) {
      throw unlistable(folder, e);
    } catch (DirectoryIteratorException e) {
      throw unlistable(folder, Objects.requireNonNull(e.getCause()));
    }
    Collections.sort(files);
    return files;
  }

  private static IllegalArgumentException unlistable(Path folder, IOException e) {
    return new IllegalArgumentException("cannot list " + folder + ": " + TextFile.cause(e), e);
  }

  private static boolean endsInAny(Path file, List<String> endings) {
    return endings.stream().anyMatch(file.toString()::endsWith);
  }
}
