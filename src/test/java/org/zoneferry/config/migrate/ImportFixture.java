package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.zoneferry.config.AccessList;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.Config;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.config.Peer;
import org.zoneferry.config.QueryAccess;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Type;
import org.zoneferry.testing.Tools;

/** Imports files that their own server's checker accepts. No server is started. */
abstract class ImportFixture {
  static final String SECRET = "c2VjcmV0IG9mIHRoZSB0ZXN0cywgMzIgb2N0ZXRzISE=";

  @TempDir Path folder;
  Imported imported;
  Config config;

  abstract Tools.Result check(Path file);

  Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(
        file, text.replace("SECRET", SECRET).replace("FOLDER", folder.toString()));
  }

  void convert(String text) throws Exception {
    Path file = write("old.conf", text);
    Tools.Result verdict = check(file);
    assertThat(verdict.exitCode()).as(verdict.output()).isZero();
    imported = Importer.convert(file);
    config = ConfigReader.read(Files.writeString(folder.resolve("new.yaml"), imported.yaml()));
    assertThat(notes()).doesNotContain(SECRET);
  }

  String notes() {
    return String.join("\n", imported.notCarriedOver()).replace(folder + "/", "");
  }

  ZoneConfig zone(String name) {
    return config.zones().stream()
        .filter(zone -> zone.name().equals(Name.parse(name)))
        .findFirst()
        .orElseThrow();
  }

  Path file(String zone) {
    return folder.relativize(((ZoneSource.File) zone(zone).source()).path());
  }

  List<Peer> primaries(String zone) {
    return ((ZoneSource.Primaries) zone(zone).source()).peers();
  }

  List<String> listeners() {
    return config.listen().stream().map(Addresses::format).toList();
  }

  /** Which of some clients may transfer a zone; {@code 10.0.0.1+k} signs with the key k. */
  String whoMayTransfer(String zone) {
    return who((address, key) -> mayTransfer(zone, address, key));
  }

  String whoMayQuery(String zone) {
    return who((address, key) -> mayQuery(zone, address, key));
  }

  /** The zone's update rules that admit somebody: who, at which names, and which types. */
  List<String> updateRules(String zone) {
    return zone(zone).settings().allowUpdate().stream()
        .map(
            rule ->
                "%s %s %s"
                    .formatted(
                        who((address, key) -> allows(rule.clients(), address, key))
                            .replaceAll("(?s)^10.0.0.1\\+k.*fd00::1\\+k$", "k"),
                        rule.names(),
                        rule.types().stream().map(Type::toText).toList()))
        .toList();
  }

  static String describe(Peer peer) {
    return peer
        + (peer.key() == null ? "" : " key " + peer.key())
        + (peer.source() == null ? "" : " from " + Addresses.format(peer.source()));
  }

  /** The key is empty for a request that is not signed. */
  boolean mayTransfer(String zone, String address, String key) {
    return allows(zone(zone).settings().allowTransfer(), address, key);
  }

  boolean mayQuery(String zone, String address, String key) {
    QueryAccess access = zone(zone).settings().allowQuery();
    return !allows(config.ignore(), address, key)
        && (access == null
            || allows(access.listed(), address, key)
            || mayTransfer(zone, address, key));
  }

  private static boolean allows(AccessList list, String address, String key) {
    return list.allows(
        Addresses.parseLiteral(address).orElseThrow(),
        key.isEmpty() ? null : Name.parse(key),
        false);
  }

  private static String who(BiPredicate<String, String> may) {
    return Stream.of("10.0.0.1", "10.0.0.2", "10.9.0.1", "172.16.0.1", "fd00::1")
        .filter(address -> may.test(address, "") || may.test(address, "k"))
        .map(address -> may.test(address, "") ? address : address + "+k")
        .collect(Collectors.joining(" "));
  }
}
