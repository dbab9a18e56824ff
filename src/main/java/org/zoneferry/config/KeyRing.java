package org.zoneferry.config;

import java.util.HashMap;
import java.util.Map;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigAlgorithm;
import org.zoneferry.dns.TsigKey;

/** The TSIG keys of a configuration. A faulty key stays known, so that it is reported only once. */
final class KeyRing {
  private static final int BASE64_GROUP = 3;

  /** The output of the shortest algorithm, which RFC 8945 section 8 sets as the least. */
  private static final int SOUND_LENGTH = 16;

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
      checkStrength(key, secret.length);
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

  /**
   * Only a warning for a weak key, since the peer that shares it cannot change at the same time.
   */
  private static void checkStrength(SettingGroup key, int octets) {
    String advice = "make one with \"zoneferry keygen\"";
    if (octets > 0 && octets < BASE64_GROUP) {
      key.error("secret", "the secret is too short to be one; " + advice);
    } else if (octets > 0 && octets < SOUND_LENGTH) {
      key.problems()
          .warn(
              key.at("secret"),
              "the secret is too short, at " + octets + " octets, and can be guessed; " + advice);
    }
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
