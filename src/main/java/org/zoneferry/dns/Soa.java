package org.zoneferry.dns;

/** The numbers of a SOA record; times are in seconds. */
public record Soa(Serial serial, long refresh, long retry, long expire, long minimum) {
  private static final int NUMBERS_LENGTH = 20;

  /** The numbers after two root names. */
  static final int MIN_RDATA_LENGTH = NUMBERS_LENGTH + 2;

  /** Reads the numbers, which end the data whether or not its names are compressed. */
  public static Soa endingAt(byte[] bytes, int end) {
    int at = end - NUMBERS_LENGTH;
    return new Soa(
        new Serial(Octets.u32(bytes, at)),
        Octets.u32(bytes, at + 4),
        Octets.u32(bytes, at + 8),
        Octets.u32(bytes, at + 12),
        Octets.u32(bytes, at + 16));
  }

  public static Soa of(ResourceRecord soa) {
    return endingAt(soa.rdata(), soa.rdata().length);
  }

  /** The same SOA record under another serial. */
  public static ResourceRecord withSerial(ResourceRecord soa, Serial serial) {
    byte[] rdata = soa.rdata().clone();
    Octets.put32(rdata, rdata.length - NUMBERS_LENGTH, (int) serial.value());
    return new ResourceRecord(soa.owner(), Type.SOA, soa.ttl(), rdata);
  }
}
