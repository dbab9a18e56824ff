package org.zoneferry.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * The {@code resolver} section.
 *
 * @param bootFile null for the system's root hints
 * @param trustAnchor null for the system's if {@code bootFile} is null too, and otherwise for none
 */
public record ResolverSettings(
    AccessList allow,
    @Nullable Path bootFile,
    @Nullable Path trustAnchor,
    Map<Name, List<InetSocketAddress>> forward,
    long cacheSize,
    boolean queryLoopback) {

  static ResolverSettings read(SettingGroup section, AccessReader access) {
    Problems problems = section.problems();
    AccessList allow = access.read(section, "allow", AccessList.NOBODY);
    if (allow.rules().stream().anyMatch(ResolverSettings::admitsEveryone)) {
      problems.warn(
          section.at("allow"),
          "resolver.allow admits everyone, and an open resolver is soon abused");
    }
    Map<Name, List<InetSocketAddress>> forward = new HashMap<>();
    for (Setting.Entry entry : section.entries("forward")) {
      Name domain = problems.attempt("forward", entry.key(), Values::name);
      List<InetSocketAddress> servers =
          problems.attempt("forward", entry.value(), ResolverSettings::servers);
      if (domain != null && servers != null && forward.put(domain, servers) != null) {
        problems.error(entry.key(), "forward: " + domain + " is listed twice");
      }
    }
    return new ResolverSettings(
        allow,
        section.find("boot-file", node -> Values.expectedFile(node, problems)),
        section.find("trust-anchor", node -> Values.expectedFile(node, problems)),
        Map.copyOf(forward),
        section.get("cache-size", node -> Values.size(node, 64 << 10, 64L << 30), 64L << 20),
        section.get("query-loopback", Values::bool, false));
  }

  private static boolean admitsEveryone(AccessList.Rule rule) {
    Network network = rule.network();
    return rule.key() == null && network != null && network.prefixLength() == 0;
  }

  private static List<InetSocketAddress> servers(Setting node) {
    if (Values.items(node).isEmpty()) {
      throw new IllegalArgumentException("a domain needs at least one address");
    }
    List<InetSocketAddress> servers = new ArrayList<>();
    for (Setting item : Values.items(node)) {
      Endpoint endpoint = Endpoint.parse(item, PeerReader.DNS_PORT);
      InetAddress address =
          Addresses.parseLiteral(endpoint.host())
              .orElseThrow(
                  () -> Values.expected("an IP address; a forwarder cannot be a host name", item));
      servers.add(new InetSocketAddress(address, endpoint.port()));
    }
    return List.copyOf(servers);
  }
}
