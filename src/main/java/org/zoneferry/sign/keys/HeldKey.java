package org.zoneferry.sign.keys;

import java.time.Instant;
import org.zoneferry.sign.crypto.SigningKey;

/** One of a zone's keys, with what it is for and since when. */
public record HeldKey(SigningKey key, Role role, Standing standing, Instant since) {
  public enum Role {
    KSK,
    ZSK,
    SINGLE;

    public boolean signsKeys() {
      return this != ZSK;
    }

    public boolean signsZone() {
      return this != KSK;
    }
  }

  /** Its part in the rollover that is under way. */
  public enum Standing {
    STAYING,
    INCOMING,
    OUTGOING
  }

  HeldKey as(Standing next) {
    return new HeldKey(key, role, next, since);
  }
}
