package org.zoneferry.config.migrate;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.zoneferry.config.Addresses;

/**
 * A primary or a NOTIFY target, as the original names it.
 *
 * @param key empty for none
 * @param tls the settings of the peer's {@code tls} key; empty for plain DNS
 * @param sources local addresses, of which the first of the peer's family is used
 */
record Target(
    Directive at,
    String address,
    String port,
    String key,
    Map<String, Object> tls,
    List<String> sources) {
  /** Reads the {@code address@port} of NSD and Knot. */
  static Target of(
      Directive at, String text, String key, Map<String, Object> tls, List<String> sources) {
    String[] parts = text.split("@", 2);
    String usualPort = tls.isEmpty() ? "53" : "853";
    return new Target(at, parts[0], parts.length > 1 ? parts[1] : usualPort, key, tls, sources);
  }

  static Optional<InetSocketAddress> socket(String address, String port) {
    boolean validPort = port.matches("0*[1-9]\\d{0,4}") && Integer.parseInt(port) <= 0xffff;
    return Addresses.parseLiteral(address)
        .filter(unused -> validPort)
        .map(literal -> new InetSocketAddress(literal, Integer.parseInt(port)));
  }

  Optional<InetAddress> source() {
    return sources.stream()
        .filter(source -> source.contains(":") == address.contains(":"))
        .flatMap(source -> Addresses.parseLiteral(source.split("@", 2)[0]).stream())
        .findFirst()
        .filter(source -> !source.isAnyLocalAddress());
  }
}
