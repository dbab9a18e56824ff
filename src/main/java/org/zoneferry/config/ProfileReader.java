package org.zoneferry.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.zoneferry.config.ZoneSettings.Guard;
import org.zoneferry.config.ZoneSettings.History;
import org.zoneferry.config.ZoneSettings.Zonemd;
import org.zoneferry.dns.Name;

/**
 * Lays one section of zone settings over those it inherits.
 *
 * @param producers the catalog zones that this configuration produces
 */
record ProfileReader(PeerReader peers, AccessReader access, Set<Name> producers) {
  private static final long MAX_HISTORY_SIZE = 1L << 40;
  private static final int MAX_GROUP_LENGTH = 255;

  Profile read(SettingGroup section, Profile base) {
    return new Profile(
        timers(section, base.timers()),
        contacts(section, base.contacts()),
        section.get(
            "serial", node -> Values.oneOf(node, "file", "auto").equals("auto"), base.autoSerial()),
        section.get("request-ixfr", Values::bool, base.requestIxfr()),
        section.get("zonemd", ProfileReader::zonemd, base.zonemd()),
        guard(section.section("guard", Keys.GUARD), base.guard()),
        history(section.section("history", Keys.HISTORY), base.history()),
        new Profile.Listing(
            section.override("member-of", this::producer, base.listing().catalog()),
            section.override("member-group", ProfileReader::group, base.listing().group()),
            section.override("member-moved-from", this::producer, base.listing().movedFrom())),
        section.has("sign") ? new SignReader(peers).read(section, base.sign()) : base.sign());
  }

  /** A group's name is the text of a TXT record (RFC 9432 section 4.3.2). */
  static String group(Setting node) {
    String group = Values.text(node);
    if (group.getBytes(UTF_8).length > MAX_GROUP_LENGTH) {
      throw new IllegalArgumentException("a group's name cannot be longer than 255 octets");
    }
    return group;
  }

  private Profile.Contacts contacts(SettingGroup section, Profile.Contacts base) {
    List<InetAddress> sources = section.list("source", PeerReader::source, base.sources());
    boolean onePerFamily =
        sources.size() < 2
            || (sources.size() == 2 && !PeerReader.sameFamily(sources.get(0), sources.get(1)));
    if (section.has("source") && !onePerFamily) {
      section.error("source", "source takes one IPv4 and one IPv6 address at most");
    }
    return new Profile.Contacts(
        section.list("primaries", peers::primary, base.primaries()),
        section.list("notify", peers::secondary, base.secondaries()),
        sources,
        access.read(section, "allow-transfer", base.allowTransfer()),
        access.read(section, "allow-notify", base.allowNotify()),
        section.has("allow-query")
            ? access.read(section, "allow-query", AccessList.NOBODY)
            : base.allowQuery(),
        section.get("notify-ns", Values::bool, base.notifyNs()),
        section.list("allow-update", new UpdateRuleReader(access)::rule, base.allowUpdate()));
  }

  private static Profile.Timers timers(SettingGroup section, Profile.Timers base) {
    return new Profile.Timers(
        bounds(section, "min-refresh", "max-refresh", base.refresh()),
        bounds(section, "min-retry", "max-retry", base.retry()),
        section.get("min-expire", ProfileReader::timer, base.minExpire()));
  }

  private static Profile.Bounds bounds(
      SettingGroup section, String min, String max, Profile.Bounds base) {
    Profile.Bounds bounds =
        new Profile.Bounds(
            section.override(min, ProfileReader::timer, base.min()),
            section.override(max, ProfileReader::timer, base.max()));
    if (bounds.crossed() && (section.has(min) || section.has(max))) {
      section.error(section.has(min) ? min : max, min + " is above " + max);
    }
    return bounds;
  }

  private static Duration timer(Setting node) {
    Duration duration = Values.duration(node);
    if (duration.toSeconds() < 1) {
      throw Values.expected("a second or more", node);
    }
    return duration;
  }

  /** A tool that converts YAML 1.1 to JSON turns {@code off} into {@code false}. */
  private static Zonemd zonemd(Setting node) {
    return Values.text(node).equals("false")
        ? Zonemd.OFF
        : Zonemd.valueOf(
            Values.oneOf(node, "off", "verify", "require", "generate").toUpperCase(Locale.ROOT));
  }

  private static Guard guard(SettingGroup guard, Guard base) {
    return new Guard(
        guard.get("max-shrink", Values::percentage, base.maxShrink()),
        guard.get("max-member-loss", Values::percentage, base.maxMemberLoss()),
        guard.get("dnssec", Values::bool, base.dnssec()),
        guard.override(
            "trust-anchor",
            node -> Values.expectedFile(node, guard.problems()),
            base.trustAnchor()),
        guard.get("signature-warning", Values::duration, base.signatureWarning()));
  }

  private static History history(SettingGroup history, History base) {
    return new History(
        history.get(
            "max-versions", node -> Values.integer(node, 0, Integer.MAX_VALUE), base.maxVersions()),
        history.get("max-size", node -> Values.size(node, 0, MAX_HISTORY_SIZE), base.maxSize()));
  }

  private Name producer(Setting node) {
    Name name = Values.name(node);
    if (!producers.contains(name)) {
      throw Values.expected("a zone with \"catalog: producer\" in this configuration", node);
    }
    return name;
  }
}
