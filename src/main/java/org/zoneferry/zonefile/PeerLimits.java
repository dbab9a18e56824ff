package org.zoneferry.zonefile;

import java.util.regex.Pattern;
import org.zoneferry.dns.Type;

/**
 * Valid text of portable types that Knot 3.2 or NSD 4.6 refuses, though it takes the generic form.
 */
final class PeerLimits {
  private static final Pattern CAA_TAG = Pattern.compile("[0-9]+ [a-z0-9]{1,15} ");
  private static final Pattern EMPTY_ECH = Pattern.compile(" ech( |$)");

  private PeerLimits() {}

  /** Whether all peers read this, the printed data of a record. */
  static boolean allow(int type, String data) {
    return switch (Type.toText(type)) {
      case "CAA" -> CAA_TAG.matcher(data).lookingAt();
      case "KEY" -> words(data).length == 4; // neither lets the key be absent
      case "IPSECKEY" -> words(data).length == 5 && !words(data)[2].equals("0");
      case "SVCB", "HTTPS" -> !EMPTY_ECH.matcher(data).find();
      case "NSEC3" ->
          words(data)[4].length() % 8 == 0 && !listsTypeZero(data); // whole base32 groups
      case "NSEC", "CSYNC", "RRSIG" -> !listsTypeZero(data);
      default -> true;
    };
  }

  private static boolean listsTypeZero(String data) {
    return data.contains("TYPE0");
  }

  private static String[] words(String data) {
    return data.split(" ", -1);
  }
}
