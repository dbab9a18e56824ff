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

  public static Refusal refused(String text) {
    return new Refusal(Rcode.REFUSED, OTHER, text);
  }

  public static Refusal failure(String text) {
    return new Refusal(Rcode.SERVFAIL, OTHER, text);
  }
}
