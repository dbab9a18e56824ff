package org.zoneferry.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Optional;

/**
 * A host and a port, as in {@code 192.0.2.1}, {@code [::1]:53} or {@code ns.example:53}.
 *
 * @param host an address literal in its shortest form, or a host name in lower case
 */
record Endpoint(String host, int port) {
  private static final int MAX_PORT = 0xffff;

  static Endpoint parse(Setting node, int defaultPort) {
    String text = Values.text(node).strip();
    int colon = text.lastIndexOf(':');
    boolean hasPort = colon > 0 && (text.indexOf(':') == colon || text.charAt(colon - 1) == ']');
    String host = hasPort ? text.substring(0, colon) : text;
    double port = hasPort ? Values.decimal(text.substring(colon + 1)) : defaultPort;
    if (!(port <= MAX_PORT && port == Math.rint(port))) {
      throw Values.expected("an address with a port from 1 to 65535", node);
    }
    Optional<InetAddress> literal = Addresses.parseLiteral(host);
    if (literal.isEmpty() && !isHostName(host)) {
      throw Values.expected("an address such as 192.0.2.1, 192.0.2.1:53 or [2001:db8::1]:53", node);
    }
    return new Endpoint(
        literal.isPresent() ? Addresses.format(literal.get()) : host.toLowerCase(Locale.ROOT),
        (int) port);
  }

  static InetSocketAddress listener(Setting node, int defaultPort) {
    Endpoint endpoint = parse(node, defaultPort);
    InetAddress address =
        Addresses.parseLiteral(endpoint.host)
            .orElseThrow(
                () -> Values.expected("an IP address; a listener cannot be a host name", node));
    return new InetSocketAddress(address, endpoint.port);
  }

  /** A name that ends in a number is a mistyped IPv4 address. */
  static boolean isHostName(String text) {
    String[] labels =
        (text.endsWith(".") ? text.substring(0, text.length() - 1) : text).split("\\.", -1);
    for (String label : labels) {
      if (label.isEmpty()
          || label.length() > 63
          || !label.chars().allMatch(Endpoint::isHostCharacter)) {
        return false;
      }
    }
    return text.length() <= 254 && !Character.isDigit(labels[labels.length - 1].charAt(0));
  }

  private static boolean isHostCharacter(int c) {
    return c < 0x80 && (Character.isLetterOrDigit(c) || c == '-' || c == '_');
  }
}
