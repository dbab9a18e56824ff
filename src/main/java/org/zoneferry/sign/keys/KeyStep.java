package org.zoneferry.sign.keys;

import java.util.Locale;

/** Where a zone's keys stand. A rollover takes the steps from the third to the sixth, in order. */
public enum KeyStep {
  /** The first keys sign, but caches may hold unsigned answers, so no DS is offered yet. */
  INTRODUCING,
  STEADY,
  /** Only for a new algorithm, whose signatures precede its keys (RFC 6781 section 4.1.4). */
  PRESIGNING,
  /** The new keys are in the DNSKEY set. */
  PUBLISHING,
  /** The new keys sign the zone, and are the ones offered to the parent. */
  SWITCHING,
  /** The old keys have left the DNSKEY set. The signatures of an old algorithm stay. */
  WITHDRAWING,
  /** The parent is asked to delete the DS (RFC 8078 section 4). */
  UNSIGNING,
  /** The zone is unsigned, though its settings still say {@code sign}. */
  INSECURE,
  /** The setting has gone too, so setting it again starts afresh. */
  OFF;

  public boolean signs() {
    return this != INSECURE && this != OFF;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
