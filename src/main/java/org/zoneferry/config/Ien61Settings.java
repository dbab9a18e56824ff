package org.zoneferry.config;

import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;

/**
 * The {@code ien61} section.
 *
 * @param networks the domain of each network, by its name in upper case; the first is the local one
 */
public record Ien61Settings(InetSocketAddress listen, Map<String, Name> networks) {
  private static final int PORT = 42;

  static @Nullable Ien61Settings read(SettingGroup section) {
    InetSocketAddress listen = section.require("listen", node -> Endpoint.listener(node, PORT));
    Map<String, Name> networks = new LinkedHashMap<>();
    for (Setting.Entry entry : section.entries("networks")) {
      String network = entry.key().text().toUpperCase(Locale.ROOT);
      Name domain = section.problems().attempt("networks", entry.value(), Values::name);
      if (!network.matches("[\"-~]{1,63}")) {
        section
            .problems()
            .error(
                entry.key(),
                "networks: a name is up to 63 ASCII characters, without spaces or \"!\"");
      } else if (domain != null && networks.put(network, domain) != null) {
        section.problems().error(entry.key(), "networks: " + network + " is listed twice");
      }
    }
    if (section.entries("networks").isEmpty()) {
      section.error(
          "networks", "ien61 needs at least one network, as in networks: {ARPA: example.com}");
    }
    return listen == null ? null : new Ien61Settings(listen, Collections.unmodifiableMap(networks));
  }
}
