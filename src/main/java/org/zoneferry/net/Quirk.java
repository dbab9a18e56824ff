package org.zoneferry.net;

import java.util.Locale;

/** Something that a peer fails at, and that the server therefore does without. */
public enum Quirk {
  NO_EDNS_OPTIONS,
  NO_EDNS,
  NO_SERIAL_CHECK,
  NO_IXFR;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
