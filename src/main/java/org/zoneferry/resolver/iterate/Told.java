package org.zoneferry.resolver.iterate;

import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.ZoneCut;

/** What a response says, once all that its sender has no right to say is taken out. */
public sealed interface Told {
  /** An answer, an alias or a denial. */
  record Final(Link link) implements Told {}

  /** Servers that are closer to the name. */
  record Referral(ZoneCut cut) implements Told {}

  /** Nothing of use. {@code why} follows the server's address in a sentence. */
  record Lame(String why) implements Told {}
}
