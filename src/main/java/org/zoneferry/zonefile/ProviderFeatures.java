package org.zoneferry.zonefile;

import org.zoneferry.dns.Type;

/** Recognises what DNS providers put in their exports although it is not DNS. */
final class ProviderFeatures {
  private ProviderFeatures() {}

  /** The time stamp of a dynamic record in Windows DNS. */
  static boolean isAge(Tokens word) {
    String text = word.upperCaseText();
    return text.startsWith("[AGE:") && text.endsWith("]");
  }

  /** The comment with which Windows DNS starts a file. */
  static boolean isWindowsHeader(String start) {
    return start.contains(";  Database file ") || start.contains(" Zone version: ");
  }

  static boolean isWins(Tokens word) {
    return word.is("WINS") || word.is("WINSR") || word.is("WINS-R");
  }

  /** A better error for a word that is not a type, if there is one. */
  static SyntaxException explainType(Tokens word, SyntaxException plain) {
    return switch (word.upperCaseText()) {
      case "AWS" ->
          noEquivalent(
              "Route 53's AWS ALIAS",
              "use a CNAME, or at the apex the target's A and AAAA records");
      case "ALIAS", "ANAME" ->
          noEquivalent(
              word.upperCaseText(), "use a CNAME, or at the apex the target's A and AAAA records");
      case "URL", "URL301", "FRAME", "REDIRECT" ->
          noEquivalent("web forwarding", "point the name at a web server that redirects");
      default -> plain;
    };
  }

  /** A better error for a word that is not data of this type, if there is one. */
  static SyntaxException explainData(int type, Tokens word, SyntaxException plain) {
    if (type != Type.A && type != Type.AAAA) {
      return plain;
    }
    return switch (word.upperCaseText()) {
      case "PARKED", "WEBSITEBUILDER", "FORWARDED" ->
          noEquivalent(word.shown(), "give the address of a web server, or remove the record");
      default -> explainType(word, plain);
    };
  }

  private static SyntaxException noEquivalent(String feature, String advice) {
    return new SyntaxException(
        feature + " is a provider's feature that has no DNS equivalent: " + advice);
  }
}
