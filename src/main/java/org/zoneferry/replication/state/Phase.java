package org.zoneferry.replication.state;

import java.util.Locale;

/** A zone's state in a word, from the worst to the best. */
public enum Phase {
  EXPIRED,
  EMPTY,
  HELD,
  STALE,
  PAUSED,
  OK;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean answers() {
    return this != EXPIRED && this != EMPTY;
  }
}
