package org.zoneferry.dns;

/** Classes. Zones are always of class IN. */
public final class DnsClass {
  public static final int IN = 1;
  public static final int CH = 3;
  public static final int NONE = 254;
  public static final int ANY = 255;

  private DnsClass() {}
}
