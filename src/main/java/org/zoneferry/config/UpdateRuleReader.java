package org.zoneferry.config;

import java.util.List;
import org.zoneferry.dns.Type;

/** Reads the entries of {@code allow-update}. */
record UpdateRuleReader(AccessReader access) {
  UpdateRule rule(Setting node) {
    if (!(node instanceof Setting.Mapping)) {
      return new UpdateRule(clients(node, access.rule(node)), List.of(), List.of(), null);
    }
    SettingGroup rule =
        SettingGroup.of("an update rule", node, Keys.UPDATE_RULE, access.problems());
    for (String key : List.of("names", "types")) {
      if (rule.has(key) && rule.items(key).isEmpty()) {
        rule.error(key, key + " is empty: list some, or leave it out to allow all");
      }
    }
    return new UpdateRule(
        clients(node, access.clientsIn(rule)),
        rule.list("names", UpdateRuleReader::pattern, List.of()),
        rule.list("types", UpdateRuleReader::type, List.of()),
        rule.find("expires", Values::positiveDuration));
  }

  private AccessList clients(Setting node, AccessList.Rule who) {
    if (who.key() == null && who.network() != null && !who.tlsOnly()) {
      access
          .problems()
          .warn(
              node,
              "this update rule goes by address alone, and UDP addresses can be forged: add a key");
    }
    return new AccessList(List.of(who));
  }

  private static NamePattern pattern(Setting node) {
    NamePattern pattern = new NamePattern(Values.name(node));
    if (pattern.hasPartialWildcard()) {
      throw Values.expected("a name in which * and ** are whole labels", node);
    }
    return pattern;
  }

  private static int type(Setting node) {
    return Type.parse(Values.text(node).strip()).stream()
        .filter(Type::isData)
        .findFirst()
        .orElseThrow(
            () ->
                Values.expected("a record type, such as TXT; leave types out to allow all", node));
  }
}
