package org.zoneferry.config.migrate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.zoneferry.text.TextFile;

/** Reads the zones that {@code rndc addzone} and {@code nsd-control addzone} keep in own files. */
record AddedZones(Path directory, Notes notes) {
  private static final String USUAL_ZONE_LIST = "/var/lib/nsd/zone.list";
  private static final int SHORT_HASH = 16;

  /** The {@code zone} statements of a view's .nzf file. */
  List<Directive> ofBindView(String view, Scope scope) throws ImportException {
    Optional<Directive> allowed = scope.find("allow-new-zones").filter(Directive::isOn);
    Path folder = directory.resolve(scope.value("new-zones-directory").orElse(""));
    if (allowed.isEmpty()) {
      return List.of();
    }
    Optional<Path> database = find(folder, view, ".nzd");
    database.ifPresent(
        file ->
            notes.add(
                allowed.get(),
                "allow-new-zones: the zones in "
                    + file
                    + " are only read from a .nzf file beside it; make that with named-nzd2nzf"));
    Optional<Path> file = find(folder, view, ".nzf");
    if (file.isEmpty() && database.isEmpty()) {
      notes.add(allowed.get(), "allow-new-zones: no file of added zones was found in " + folder);
    }
    return file.isEmpty()
        ? List.of()
        : Scope.of(NamedParser.parse(file.get(), read(file.get(), allowed.get()))).all("zone");
  }

  /** A {@code zone} clause for each {@code add NAME PATTERN} line of NSD's zone list. */
  List<Directive> ofNsd(Scope server, List<Directive> patterns) {
    Optional<Directive> given = server.find("zonelistfile");
    Path file = directory.resolve(given.map(Directive::value).orElse(USUAL_ZONE_LIST));
    if (patterns.isEmpty() || Files.notExists(file) || Files.isDirectory(file)) {
      return List.of();
    }
    List<Directive> zones = new ArrayList<>();
    int number = 0;
    for (String line : read(file, given.orElse(patterns.get(0))).lines().toList()) {
      number++;
      String[] words = line.strip().split(" ", 3);
      if (words.length == 3 && words[0].equals("add")) {
        List<Directive> block =
            List.of(
                new Directive(file, number, List.of("name", words[1]), List.of()),
                new Directive(file, number, List.of("include-pattern", words[2]), List.of()));
        zones.add(new Directive(file, number, List.of("zone"), block));
      } else if (!words[0].matches("|#.*|del")) {
        notes.add(file, number, "this line is left out, as it neither adds nor deletes a zone");
      }
    }
    return zones;
  }

  private String read(Path file, Directive at) {
    try {
      return TextFile.read(file);
    } catch (IOException e) {
      notes.add(at, "the zones in " + file + " are left out: " + TextFile.cause(e));
      return "";
    }
  }

  /** BIND names the file after the view, or after a hash of a name that is not safe in a path. */
  private Optional<Path> find(Path folder, String view, String extension) {
    String hash = sha256(view);
    return Stream.of(folder, directory)
        .flatMap(
            place ->
                Stream.of(hash, hash.substring(0, SHORT_HASH), view)
                    .map(name -> place.resolve(name + extension)))
        .filter(Files::exists)
        .findFirst();
  }

  private static String sha256(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
