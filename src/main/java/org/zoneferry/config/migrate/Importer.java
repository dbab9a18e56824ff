package org.zoneferry.config.migrate;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.text.TextFile;

/** Converts a named.conf, an nsd.conf or a knot.conf, which it tells apart by their content. */
public final class Importer {
  private static final Set<String> KNOT_WORDS =
      Set.of(
          "id",
          "domain",
          "listen",
          "rundir",
          "template",
          "remote",
          "acl",
          "log",
          "storage",
          "user",
          "automatic-acl");
  private static final Set<String> SHARED_SECTIONS = Set.of("server", "zone", "key");
  private static final Set<String> KNOT_SECTIONS =
      Set.of(
          "remote",
          "remotes",
          "acl",
          "template",
          "log",
          "database",
          "control",
          "policy",
          "keystore",
          "submission",
          "statistics",
          "xdp",
          "dnskey-sync",
          "module");

  private Importer() {}

  public static Imported convert(Path given) throws ImportException {
    Path file = given.toAbsolutePath().normalize();
    String text;
    try {
      text = TextFile.read(file);
    } catch (IOException e) {
      throw new ImportException(file, "cannot read it: " + TextFile.cause(e));
    }
    Notes notes = new Notes();
    Draft draft = new Draft(file, notes);
    try {
      if (ColonParser.recognises(text)) {
        convertNsdOrKnot(file, text, draft);
      } else if (NamedParser.recognises(text)) {
        new BindImport(NamedParser.parse(file, text), draft).run();
      } else {
        throw unrecognised(file);
      }
    } catch (InvalidPathException e) {
      throw new ImportException(file, "it names a path that is not usable: " + e.getReason());
    }
    String yaml = draft.toYaml();
    try {
      ConfigReader.read(file.resolveSibling("imported.yaml"), yaml);
    } catch (ConfigException e) {
      throw new ImportException(file, "it has no valid equivalent:\n" + e.getMessage());
    }
    return new Imported(yaml, notes.lines());
  }

  private static void convertNsdOrKnot(Path file, String text, Draft draft) throws ImportException {
    // NSD's looser syntax finds the keywords of either.
    List<Directive> lines = ColonParser.parse(file, text, ColonParser.Dialect.NSD);
    String first = lines.isEmpty() ? "" : lines.get(0).keyword();
    boolean knotSection = KNOT_SECTIONS.contains(first) || first.startsWith("mod-");
    if (knotSection
        || (SHARED_SECTIONS.contains(first)
            && lines.stream().map(Directive::keyword).anyMatch(KNOT_WORDS::contains))) {
      List<Directive> knotLines = ColonParser.parse(file, text, ColonParser.Dialect.KNOT);
      new KnotImport(new KnotSections(knotLines), draft).run();
    } else if (NsdImport.CLAUSES.contains(first)) {
      new NsdImport(lines, draft).run();
    } else {
      throw unrecognised(draft.origin());
    }
  }

  private static ImportException unrecognised(Path file) {
    return new ImportException(file, "this is not a named.conf, an nsd.conf or a knot.conf");
  }
}
