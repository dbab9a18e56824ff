package org.zoneferry.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each package has the licence and the notices of every library in it. */
class LicencesIT extends Installation {
  private static final Path TARGET = Launcher.PROJECT.resolve("target");
  private static final Pattern LIBRARY =
      Pattern.compile("([\\w.-]+):([\\w.-]+):jar:(?:([^:]+):)?[^:]+:\\w+:(/.+?\\.jar)");
  private static final Pattern LEGAL =
      Pattern.compile(
          "(?i)(?!.*\\.class$).*(licen[cs]e|notice|copying|copyright|third.?party|gpl|al2).*");

  @Test
  void theJarHasThem() throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(TARGET.resolve("zoneferry.jar"))) {
      assertComplete(jar.getPath("META-INF/licenses"));
    }
  }

  @Test
  void theTarballHasThem() throws IOException {
    String name = "zoneferry-" + Launcher.VERSION;
    must(folder, "tar", "xzf", TARGET.resolve(name + ".tar.gz").toString());

    assertComplete(folder.resolve(name + "/licenses"));
  }

  @Test
  void theDebianPackageHasThem() throws IOException {
    Path deb = TARGET.resolve("zoneferry_" + Launcher.VERSION + "_all.deb");
    must(folder, "dpkg-deb", "--extract", deb.toString(), "root");

    assertComplete(folder.resolve("root/usr/share/doc/zoneferry/licenses"));
  }

  private static void assertComplete(Path licences) throws IOException {
    String list = Files.readString(TARGET.resolve("libraries.txt"));
    List<MatchResult> libraries = LIBRARY.matcher(list).results().toList();
    assertThat(libraries)
        .isNotEmpty()
        .hasSameSizeAs(list.lines().filter(line -> line.contains(":jar:")).toList());
    for (MatchResult library : libraries) {
      String artifact = library.group(2) + (library.group(3) == null ? "" : "-" + library.group(3));
      try (FileSystem original = FileSystems.newFileSystem(Path.of(library.group(4)))) {
        List<Path> own = legalFiles(original.getPath("/"));
        assertThat(texts(legalFiles(licences.resolve(artifact))))
            .as("the files kept from " + artifact)
            .containsAll(texts(own));
        if (own.stream().noneMatch(file -> file.getFileName().toString().matches("(?i)licen.*"))) {
          assertThat(supplied(licences, library.group(1)))
              .as(
                  "%s carries no licence: list its group in src/main/resources/META-INF/licenses/README.txt",
                  artifact)
              .isNotEmpty()
              .allSatisfy(file -> assertThat(file).isNotEmptyFile());
        }
      }
    }
  }

  private static List<Path> supplied(Path licences, String group) throws IOException {
    return Files.readAllLines(licences.resolve("README.txt")).stream()
        .filter(line -> line.startsWith(group + ": "))
        .flatMap(line -> Stream.of(line.split(" ")).skip(1))
        .map(licences::resolve)
        .toList();
  }

  private static List<Path> legalFiles(Path folder) throws IOException {
    if (Files.notExists(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .filter(file -> LEGAL.matcher(file.getFileName().toString()).matches())
          .toList();
    }
  }

  private static List<String> texts(List<Path> files) throws IOException {
    List<String> texts = new ArrayList<>();
    for (Path file : files) {
      texts.add(Files.readString(file, ISO_8859_1));
    }
    return texts;
  }
}
