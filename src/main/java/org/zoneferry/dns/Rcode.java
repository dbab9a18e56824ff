package org.zoneferry.dns;

/** Response codes, with those that travel in OPT and TSIG records. */
public final class Rcode {
  public static final int NOERROR = 0;
  public static final int FORMERR = 1;
  public static final int SERVFAIL = 2;
  public static final int NXDOMAIN = 3;
  public static final int NOTIMP = 4;
  public static final int REFUSED = 5;
  public static final int YXDOMAIN = 6;
  public static final int YXRRSET = 7;
  public static final int NXRRSET = 8;
  public static final int NOTAUTH = 9;
  public static final int NOTZONE = 10;
  public static final int BADVERS = 16;
  public static final int BADCOOKIE = 23;

  static final int BADSIG = 16;
  static final int BADKEY = 17;
  static final int BADTIME = 18;
  static final int BADTRUNC = 22;

  private Rcode() {}

  public static String toText(int rcode) {
    return switch (rcode) {
      case NOERROR -> "NOERROR";
      case FORMERR -> "FORMERR";
      case SERVFAIL -> "SERVFAIL";
      case NXDOMAIN -> "NXDOMAIN";
      case NOTIMP -> "NOTIMP";
      case REFUSED -> "REFUSED";
      case YXDOMAIN -> "YXDOMAIN";
      case YXRRSET -> "YXRRSET";
      case NXRRSET -> "NXRRSET";
      case NOTAUTH -> "NOTAUTH";
      case NOTZONE -> "NOTZONE";
      case BADVERS -> "BADVERS";
      case BADCOOKIE -> "BADCOOKIE";
      default -> "RCODE" + rcode;
    };
  }
}
