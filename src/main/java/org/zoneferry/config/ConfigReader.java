package org.zoneferry.config;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.zoneferry.text.Characters;
import org.zoneferry.text.TextFile;

/** Reads and validates configuration files. It never resolves a name or opens a zone file. */
public final class ConfigReader {
  private static final String TOP = "the configuration";

  private ConfigReader() {}

  /** Reads a configuration and the files it includes, or reports all that is wrong with them. */
  public static Config read(Path file) throws ConfigException {
    return read(mainDocument(file));
  }

  /** Reads {@code text} as if it were the content of {@code file}. */
  public static Config read(Path file, String text) throws ConfigException {
    return read(parse(file.toAbsolutePath().normalize(), text));
  }

  private static Config read(Setting document) throws ConfigException {
    Problems problems = new Problems();
    SettingGroup top = SettingGroup.of(TOP, document, Keys.TOP, problems);
    List<SettingGroup> files = new ArrayList<>(List.of(top));
    List<String> unparsed = include(top, files);
    if (!unparsed.isEmpty()) {
      // Going on would report every key and catalog zone of those files as undefined.
      throw new ConfigException(unparsed);
    }
    KeyRing keys = new KeyRing();
    List<Setting> zones = new ArrayList<>();
    for (SettingGroup section : files) {
      keys.read(section);
      zones.addAll(section.items("zones"));
    }
    ServerSettings server = new ServerSettings(top);
    AdminAccess admin = server.admin();
    ZoneConfigReader.Result read = ZoneConfigReader.read(top, zones, keys);
    Config config =
        new Config(
            top.node().file(),
            server.listen(),
            server.tls(),
            admin.listen(),
            admin.stateDir(),
            server.workers(),
            keys.all(),
            server.nsid(),
            server.cookieSecret(),
            server.rateLimit(),
            new AccessReader(keys, problems).read(top, "allow-inverse", AccessList.NOBODY),
            new AccessReader(keys, problems).networks(top, "ignore"),
            server.identity(),
            server.dnstap(),
            top.items("resolver").isEmpty()
                ? null
                : ResolverSettings.read(
                    top.section("resolver", Keys.RESOLVER), new AccessReader(keys, problems)),
            top.items("ien61").isEmpty()
                ? null
                : Ien61Settings.read(top.section("ien61", Keys.IEN61)),
            server.limits(),
            server.monitoring(),
            read.zones(),
            read.written(),
            problems.warnings());
    problems.throwIfAny();
    return config;
  }

  /** Reads {@code admin} and {@code state-dir} alone: the other settings need not be valid. */
  public static AdminAccess readAdmin(Path file) throws ConfigException {
    Problems problems = new Problems();
    AdminAccess admin =
        new ServerSettings(SettingGroup.unchecked(TOP, mainDocument(file), problems)).admin();
    problems.throwIfAny();
    return admin;
  }

  private static Setting mainDocument(Path given) throws ConfigException {
    Path file = given.toAbsolutePath().normalize();
    String text;
    try {
      text = TextFile.read(file);
    } catch (IOException e) {
      throw Problems.fatal(file, 0, "cannot read the configuration: " + TextFile.cause(e));
    }
    if (text.isBlank()) {
      // It is more likely half written than meant to remove every zone.
      throw Problems.fatal(file, 1, "the file is empty");
    }
    return parse(file, text);
  }

  /** Adds the included files to {@code files}, and returns the syntax errors in them. */
  private static List<String> include(SettingGroup top, List<SettingGroup> files) {
    Problems problems = top.problems();
    List<String> unparsed = new ArrayList<>();
    Set<Path> seen = new HashSet<>(Set.of(top.node().file()));
    for (Setting item : top.items("include")) {
      List<Path> paths = problems.attempt("include", item, Folders::included);
      for (Path path : paths == null ? List.<Path>of() : paths) {
        try {
          if (seen.add(path)) {
            files.add(
                SettingGroup.of(
                    "an included file", parse(path, TextFile.read(path)), Keys.INCLUDED, problems));
          }
        } catch (IOException e) {
          problems.error(item, "include: cannot read " + path + ": " + TextFile.cause(e));
        } catch (ConfigException e) {
          unparsed.addAll(e.problems());
        }
      }
    }
    return unparsed;
  }

  private static Setting parse(Path file, String text) throws ConfigException {
    Setting json = mayBeJson(text) ? JsonTree.parse(file, text) : null;
    return json != null ? json : YamlTree.parse(file, text);
  }

  private static boolean mayBeJson(String text) {
    int at = 0;
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return (text.startsWith("{", at) || text.startsWith("/", at))
        && text.indexOf(Characters.UNDECODABLE) < 0;
  }
}
