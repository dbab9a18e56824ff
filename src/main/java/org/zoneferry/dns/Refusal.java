package org.zoneferry.dns;

/** A response code for a request that is not served, with its extended error (RFC 8914). */
public record Refusal(int rcode, int infoCode, String text) {
  private static final int OTHER = 0;

  public static final Refusal NOT_READY =
      new Refusal(Rcode.SERVFAIL, 14, "no copy of the zone yet");
  public static final Refusal EXPIRED = new Refusal(Rcode.SERVFAIL, 24, "the zone has expired");
  public static final Refusal PROHIBITED = new Refusal(Rcode.REFUSED, 18, "");
  public static final Refusal OUTSIDE_OUR_ZONES = new Refusal(Rcode.REFUSED, 20, "");
  public static final Refusal NO_SUCH_ZONE = new Refusal(Rcode.NOTAUTH, 20, "");
  public static final Refusal NOT_SUPPORTED = new Refusal(Rcode.NOTIMP, 21, "");

  /** An extended error's code in words, for those that an authoritative server may send. */
  public static String describe(int infoCode) {
    return switch (infoCode) {
      case 14 -> "not ready";
      case 15 -> "blocked";
      case 18 -> "prohibited";
      case 20 -> "not authoritative";
      case 21 -> "not supported";
      case 24 -> "invalid data";
      default -> "extended error " + infoCode;
    };
  }

  public static Refusal of(int rcode, String text) {
    return new Refusal(rcode, OTHER, text);
  }

  public static Refusal refused(String text) {
    return new Refusal(Rcode.REFUSED, OTHER, text);
  }

  public static Refusal failure(String text) {
    return new Refusal(Rcode.SERVFAIL, OTHER, text);
  }
}
