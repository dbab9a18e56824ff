package org.zoneferry.config.migrate;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * BIND's {@code dnssec-policy} and Knot's {@code policy} as {@code sign}. It always has {@code
 * import-keys}, so that a zone whose keys were not brought along does not get new ones.
 */
record SigningPolicies(Notes notes) {
  private static final Map<String, String> ALGORITHMS =
      Map.of(
          "8",
          "rsasha256",
          "13",
          "ecdsap256sha256",
          "14",
          "ecdsap384sha384",
          "15",
          "ed25519",
          "ecdsa256",
          "ecdsap256sha256",
          "ecdsa384",
          "ecdsap384sha384");
  private static final Pattern PART = Pattern.compile("(\\d{1,9})([a-zA-Z]?)");
  private static final long DAY = 86_400;

  void fromBind(SettingsDraft settings, Scope zone, Scope top, Path directory) {
    Directive use = zone.find("dnssec-policy").orElse(null);
    if (use == null || use.value().equals("none")) {
      return;
    }
    if (use.value().equals("insecure")) {
      notes.add(
          use,
          "dnssec-policy: let BIND finish taking the zone's signatures away before you move it");
      return;
    }
    zone.find("inline-signing");
    List<Directive> block =
        top.all("dnssec-policy").stream()
            .filter(it -> it.value().equals(use.value()))
            .findAny()
            .map(Directive::block)
            .orElse(List.of());
    Scope policy = Scope.of(block);
    Path keys = directory.resolve(zone.value("key-directory").orElse("")).normalize();
    Map<String, Object> sign = Yaml.map("import-keys", keys.toString());
    for (Directive key : policy.find("keys").map(Directive::block).orElse(List.of())) {
      sign.put("keys", key.keyword().equals("csk") ? "single" : "split");
      key.after("algorithm").ifPresent(name -> algorithm(sign, key, name));
      key.after("lifetime")
          .ifPresent(
              time ->
                  time(
                      sign,
                      key.keyword().equals("zsk") ? "zsk-lifetime" : "ksk-lifetime",
                      key,
                      time));
    }
    policy
        .find("nsec3param")
        .ifPresent(
            it ->
                hashed(
                    sign,
                    it.after("optout").filter(Set.of("yes", "true", "1")::contains).isPresent()));
    times(sign, policy, "signatures-validity", "zone-propagation-delay");
    notes.leftovers(block);
    notes.add(
        use,
        "dnssec-policy: the zone's keys are read from "
            + keys
            + ", so let Zoneferry read them. Raise the file's serial above the served one, and set sign.parent");
    settings.set("sign", sign);
  }

  void fromKnot(SettingsDraft settings, Scope zone, KnotSections sections, Path origin) {
    Directive use = zone.find("dnssec-signing").filter(Directive::isOn).orElse(null);
    if (use == null) {
      return;
    }
    Scope policy =
        Scope.of(
            sections
                .find("policy", zone.value("dnssec-policy").orElse("default"))
                .map(Directive::block)
                .orElse(List.of()));
    Path keys = origin.resolveSibling("keys");
    boolean single = policy.isOn("single-type-signing", false);
    Map<String, Object> sign =
        Yaml.map("import-keys", keys.toString(), "keys", single ? "single" : "split");
    policy.find("algorithm").ifPresent(it -> algorithm(sign, it, it.value()));
    if (!policy.isOn("manual", false)) {
      time(sign, "ksk-lifetime", use, policy.value("ksk-lifetime").orElse("0"));
      time(sign, "zsk-lifetime", use, single ? "0" : policy.value("zsk-lifetime").orElse("30d"));
    }
    if (policy.isOn("nsec3", false)) {
      hashed(sign, policy.isOn("nsec3-opt-out", false));
    }
    times(sign, policy, "rrsig-lifetime", "propagation-delay");
    notes.add(
        use,
        "dnssec-signing: the zone is not served until its keys are in "
            + keys
            + " as BIND's key files. Knot keeps them as PEM: convert them, or have the DS deleted and then remove import-keys");
    settings.set("sign", sign);
  }

  private static void hashed(Map<String, Object> sign, boolean optOut) {
    sign.put("denial", "nsec3");
    sign.put("opt-out", optOut);
  }

  private void algorithm(Map<String, Object> sign, Directive at, String given) {
    String name = given.toLowerCase(Locale.ROOT);
    if (ALGORITHMS.containsValue(ALGORITHMS.getOrDefault(name, name))) {
      sign.put("algorithm", ALGORITHMS.getOrDefault(name, name));
    } else {
      notes.add(
          at,
          "algorithm: Zoneferry cannot sign with it, so roll to another before you move the zone");
    }
  }

  private void times(Map<String, Object> sign, Scope policy, String lifetime, String delay) {
    policy.find(lifetime).ifPresent(it -> time(sign, "signature-lifetime", it, it.value()));
    policy.find("dnskey-ttl").ifPresent(it -> time(sign, "dnskey-ttl", it, it.value()));
    policy.find(delay).ifPresent(it -> time(sign, "propagation-delay", it, it.value()));
  }

  /** Numbers with units, or ISO 8601, in which an M before the T is a month. */
  private void time(Map<String, Object> sign, String key, Directive at, String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (!lower.matches("unlimited|p?(t?\\d{1,9}[ywdhms]?){1,7}")) {
      notes.add(at, key + ": this duration was not understood, so set it by hand");
      return;
    }
    long seconds = 0;
    for (Matcher part = PART.matcher(lower); part.find(); ) {
      boolean month = lower.startsWith("p") && lower.lastIndexOf('t', part.start()) < 0;
      seconds +=
          Long.parseLong(part.group(1))
              * switch (part.group(2)) {
                case "y" -> 365 * DAY;
                case "w" -> 7 * DAY;
                case "d" -> DAY;
                case "h" -> 3600;
                case "m" -> month ? 31 * DAY : 60;
                default -> 1;
              };
    }
    if (seconds > 0) {
      sign.put(key, seconds % DAY == 0 ? seconds / DAY + "d" : seconds + "s");
    }
  }
}
