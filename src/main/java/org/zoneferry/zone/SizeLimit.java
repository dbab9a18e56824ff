package org.zoneferry.zone;

/** How many records, and how many octets in packed form, a zone may have. */
public record SizeLimit(int records, long octets) {
  public static final SizeLimit NONE = new SizeLimit(Integer.MAX_VALUE, Long.MAX_VALUE);

  /** Throws a {@link ZoneTooLargeException} if either figure is past the limit. */
  public void check(long recordCount, long size) {
    if (recordCount > records) {
      throw new ZoneTooLargeException(
          "the zone has more than " + records + " records: raise limits.zone-records");
    }
    if (size > octets) {
      throw new ZoneTooLargeException(
          "the zone is larger than " + octets + " octets: raise limits.zone-size");
    }
  }
}
