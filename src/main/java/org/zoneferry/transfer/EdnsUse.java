package org.zoneferry.transfer;

/** How much of EDNS a request uses, from the most to the least. */
public enum EdnsUse {
  WITH_OPTIONS,
  PLAIN,
  NONE
}
