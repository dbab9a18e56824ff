package org.zoneferry.config;

import java.util.HashMap;
import java.util.Map;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigAlgorithm;
import org.zoneferry.dns.TsigKey;

/** The TSIG keys of a configuration. A faulty key stays known, so that it is reported only once. */
final class KeyRing {
  private final Map<Name, TsigKey> keys = new HashMap<>();
  private final Map<Name, Setting> places = new HashMap<>();

  void read(SettingGroup file) {
    Problems problems = file.problems();
    for (Setting.Entry entry : file.entries("keys")) {
      Name name = problems.attempt("keys", entry.key(), Values::name);
      SettingGroup key = SettingGroup.of("a key", entry.value(), Keys.KEY, problems);
      TsigAlgorithm algorithm = key.get("algorithm", KeyRing::algorithm, TsigAlgorithm.HMAC_SHA256);
      if (algorithm == TsigAlgorithm.HMAC_MD5) {
        problems.warn(
            key.at("algorithm"), "hmac-md5 is obsolete (RFC 8945); move this key to hmac-sha256");
      }
      byte[] secret = Secrets.read(key, Secrets::base64);
      if (name == null) {
        continue;
      }
      Setting first = places.putIfAbsent(name, entry.key());
      if (first != null) {
        problems.error(
            entry.key(), "this key is already defined at " + first.file() + ":" + first.line());
      }
      keys.put(name, new TsigKey(name, algorithm, secret));
    }
  }

  TsigKey named(Setting node) {
    TsigKey key = keys.get(Values.name(node));
    if (key == null) {
      throw Values.expected("the name of a key under \"keys\"", node);
    }
    return key;
  }

  Map<Name, TsigKey> all() {
    return Map.copyOf(keys);
  }

  private static TsigAlgorithm algorithm(Setting node) {
    return TsigAlgorithm.parse(Values.text(node))
        .orElseThrow(
            () ->
                Values.expected(
                    "one of hmac-sha256, hmac-sha384, hmac-sha512, hmac-sha224, hmac-sha1, hmac-md5",
                    node));
  }
}
