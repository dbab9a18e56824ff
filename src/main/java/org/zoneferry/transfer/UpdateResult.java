package org.zoneferry.transfer;

/** What became of an UPDATE message. */
public enum UpdateResult {
  APPLIED,
  FORWARDED,
  PREREQUISITE,
  REFUSED
}
