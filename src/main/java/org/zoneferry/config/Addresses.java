package org.zoneferry.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.zoneferry.text.Ipv6Text;

/** IP addresses to and from text. Nothing here looks up a name. */
public final class Addresses {

  private Addresses() {}

  /** Parses a dotted quad, or an IPv6 address with or without brackets. */
  public static Optional<InetAddress> parseLiteral(String text) {
    try {
      if (text.indexOf(':') < 0) {
        return parseIpv4(text);
      }
      // Within brackets, the JDK takes nothing but a literal.
      return Optional.of(InetAddress.getByName(text.startsWith("[") ? text : "[" + text + "]"));
    } catch (UnknownHostException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Formats as {@code 192.0.2.1:53} or {@code [::1]:53}. */
  public static String format(InetSocketAddress address) {
    String host = address.isUnresolved() ? address.getHostString() : format(address.getAddress());
    return (host.indexOf(':') >= 0 ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  /** The shortest form (RFC 5952), without brackets. */
  public static String format(InetAddress address) {
    String full = address.getHostAddress();
    if (full.indexOf(':') < 0) {
      return full;
    }
    StringBuilder text = new StringBuilder();
    Ipv6Text.print(ByteBuffer.wrap(address.getAddress()), text);
    int scope = full.indexOf('%');
    return text + (scope < 0 ? "" : full.substring(scope));
  }

  /** Refuses leading zeros, which some programs read as octal. */
  private static Optional<InetAddress> parseIpv4(String text) throws UnknownHostException {
    String[] parts = text.split("\\.", -1);
    byte[] octets = new byte[4];
    if (parts.length != octets.length) {
      return Optional.empty();
    }
    for (int i = 0; i < octets.length; i++) {
      octets[i] = (byte) Values.decimal(parts[i]);
      if (!parts[i].equals(Integer.toString(Byte.toUnsignedInt(octets[i])))) {
        return Optional.empty();
      }
    }
    return Optional.of(InetAddress.getByAddress(octets));
  }
}
