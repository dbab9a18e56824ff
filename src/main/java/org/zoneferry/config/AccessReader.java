package org.zoneferry.config;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.zoneferry.dns.TsigKey;

/** Reads access lists. */
record AccessReader(KeyRing keys, Problems problems) {
  private static final int IPV4_MAPPED_PREFIX = 96;

  AccessList read(SettingGroup section, String key, AccessList inherited) {
    return section.has(key)
        ? new AccessList(section.list(key, this::rule, inherited.rules()))
        : inherited;
  }

  /** Reads a list that takes addresses and networks alone. */
  AccessList networks(SettingGroup section, String key) {
    return new AccessList(
        section.list(key, node -> new AccessList.Rule(network(node), null, false), List.of()));
  }

  AccessList.Rule rule(Setting node) {
    if (!(node instanceof Setting.Mapping)) {
      return new AccessList.Rule(network(node), null, false);
    }
    return clientsIn(SettingGroup.of("an access rule", node, Keys.RULE, problems));
  }

  AccessList.Rule clientsIn(SettingGroup rule) {
    if (!rule.has("address") && !rule.has("key")) {
      throw new IllegalArgumentException("a rule needs an address, a key or both");
    }
    TsigKey key = rule.find("key", keys::named);
    return new AccessList.Rule(
        rule.find("address", this::network),
        key == null ? null : key.name(),
        rule.get("tls", Values::bool, false));
  }

  private Network network(Setting node) {
    String text = Values.text(node).strip();
    int slash = text.indexOf('/');
    Optional<InetAddress> address =
        Addresses.parseLiteral(slash < 0 ? text : text.substring(0, slash));
    if (address.isEmpty()) {
      throw Values.expected(
          "an address or a network, such as 192.0.2.0/24 (everyone is 0.0.0.0/0 and ::/0)", node);
    }
    int bits = address.get().getAddress().length * Byte.SIZE;
    double length = slash < 0 ? bits : Values.decimal(text.substring(slash + 1));
    if (slash >= 0 && bits == Integer.SIZE && text.indexOf(':') >= 0) {
      length -= IPV4_MAPPED_PREFIX;
    }
    if (!(length >= 0 && length <= bits && length == Math.rint(length))) {
      throw Values.expected("a network with a prefix length from 0 to " + bits, node);
    }
    return new Network(address.get(), (int) length);
  }
}
