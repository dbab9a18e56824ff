package org.zoneferry.config;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.config.SignSettings.Denial;

/** Reads {@code sign}: a truth value, or a mapping that is laid over the inherited one. */
record SignReader(PeerReader peers) {
  private static final Duration MIN_LIFETIME = Duration.ofSeconds(10);
  private static final Duration MAX_LIFETIME = Duration.ofDays(3650);

  @Nullable SignSettings read(SettingGroup zone, @Nullable SignSettings inherited) {
    SignSettings base = requireNonNullElse(inherited, SignSettings.DEFAULTS);
    if (!(zone.at("sign") instanceof Setting.Mapping)) {
      return zone.get("sign", Values::bool, inherited != null) ? base : null;
    }
    SettingGroup sign = zone.section("sign", Keys.SIGN);
    boolean hashed =
        sign.get(
            "denial",
            node -> Values.oneOf(node, "nsec", "nsec3").equals("nsec3"),
            base.denial() != Denial.NSEC);
    boolean optOut = sign.get("opt-out", Values::bool, hashed && base.denial() == Denial.OPT_OUT);
    if (optOut && !hashed) {
      sign.error("opt-out", "opt-out needs denial: nsec3");
    }
    Boolean split =
        sign.override(
            "keys", node -> Values.oneOf(node, "single", "split").equals("split"), base.split());
    Duration zskLifetime =
        sign.override("zsk-lifetime", SignReader::keyLifetime, base.zskLifetime());
    Path imported = sign.override("import-keys", Values::path, base.importKeys());
    if (sign.has("zsk-lifetime")
        && zskLifetime != null
        && !requireNonNullElse(split, imported != null)) {
      sign.error("zsk-lifetime", "zsk-lifetime needs keys: split; a single key has ksk-lifetime");
    }
    return new SignSettings(
        sign.override("algorithm", SignReader::algorithm, base.algorithm()),
        split,
        !hashed ? Denial.NSEC : optOut ? Denial.OPT_OUT : Denial.NSEC3,
        sign.get("signature-lifetime", SignReader::lifetime, base.signatureLifetime()),
        zskLifetime,
        sign.override("ksk-lifetime", SignReader::keyLifetime, base.kskLifetime()),
        sign.get("dnskey-ttl", node -> within(node, Duration.ZERO), base.dnskeyTtl()),
        sign.get("propagation-delay", node -> within(node, Duration.ZERO), base.propagationDelay()),
        sign.list("parent", peers::primary, base.parents()),
        sign.get("parent-check", node -> within(node, Duration.ofSeconds(1)), base.parentCheck()),
        imported);
  }

  private static Algorithm algorithm(Setting node) {
    return Algorithm.valueOf(
        Values.oneOf(node, "ecdsap256sha256", "ecdsap384sha384", "ed25519", "rsasha256")
            .toUpperCase(Locale.ROOT));
  }

  private static @Nullable Duration keyLifetime(Setting node) {
    return Values.text(node).equalsIgnoreCase("unlimited")
        ? null
        : within(node, Duration.ofSeconds(1));
  }

  private static Duration lifetime(Setting node) {
    return within(node, MIN_LIFETIME);
  }

  private static Duration within(Setting node, Duration min) {
    Duration time = Values.duration(node);
    if (time.compareTo(min) < 0 || time.compareTo(MAX_LIFETIME) > 0) {
      throw Values.expected(
          "a duration from " + min.toSeconds() + "s to " + MAX_LIFETIME.toDays() + "d", node);
    }
    return time;
  }
}
