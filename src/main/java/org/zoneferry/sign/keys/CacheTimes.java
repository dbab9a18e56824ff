package org.zoneferry.sign.keys;

/** The largest TTLs, in seconds, that the zone's data, its keys and its DS have been seen with. */
public record CacheTimes(long data, long keys, long ds) {
  static final CacheTimes NONE = new CacheTimes(0, 0, 0);

  CacheTimes atLeast(long newData, long newKeys, long newDs) {
    return new CacheTimes(Math.max(data, newData), Math.max(keys, newKeys), Math.max(ds, newDs));
  }
}
