package org.zoneferry.resolver.cache;

/** Something that the cache can hold. */
public sealed interface Learnt permits Link, ZoneCut {
  /** For how many seconds it may be kept. */
  long ttl();

  /** The memory that it takes, in octets, estimated from above. */
  int weight();
}
