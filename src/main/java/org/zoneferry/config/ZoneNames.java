package org.zoneferry.config;

import org.zoneferry.dns.Name;
import org.zoneferry.text.UnicodeNames;

/** Names as people type them. Each method throws {@link IllegalArgumentException} with a cause. */
public final class ZoneNames {
  /** Legal in the DNS, but in a zone's name the trace of a list, a quotation or an address. */
  private static final String STRAY = ",;:\"'`()[]{}@";

  private ZoneNames() {}

  /** Any name, in ASCII or in Unicode. */
  public static Name parse(String text) {
    return Name.parse(UnicodeNames.toAscii(text));
  }

  /** The name of a zone that is to be served, which is not something else typed in its place. */
  public static Name parseStrictly(String text) {
    if (text.contains("://")) {
      throw new IllegalArgumentException("this is a URL: give only the domain name");
    }
    if (isAddressOrNetwork(text)) {
      throw new IllegalArgumentException(
          "this is an address or a network: its reverse zone has a name such as 2.0.192.in-addr.arpa or 8.b.d.0.1.0.0.2.ip6.arpa");
    }
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\\') {
        i++;
      } else if (c == ' ' || STRAY.indexOf(c) >= 0 || (c == '/' && isInLastLabel(text, i))) {
        throw new IllegalArgumentException(
            "a zone's name cannot contain "
                + (c == ' ' ? "a space" : "\"" + c + "\"")
                + ": give one domain name, or put a backslash before a character that is meant");
      }
    }
    return parse(text).toLowerCase();
  }

  private static boolean isAddressOrNetwork(String text) {
    int slash = text.indexOf('/');
    String address = slash < 0 ? text : text.substring(0, slash);
    boolean mayBe = !text.isEmpty() && (Character.isDigit(text.charAt(0)) || text.contains(":"));
    return mayBe
        && address.length() - address.replace(".", "").replace(":", "").length() >= 2
        && Addresses.parseLiteral(address).isPresent();
  }

  /** A slash further left is that of a classless reverse zone (RFC 2317). */
  private static boolean isInLastLabel(String text, int at) {
    int dot = text.indexOf('.', at);
    return dot < 0 || dot == text.length() - 1;
  }
}
