package org.zoneferry.zone;

import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.WireNames;

/**
 * Makes the hashed owners of NSEC3 for one thread. It keeps those that were made ahead for a batch,
 * so that the answers do not hash the same names again.
 */
public final class OwnerHashes {
  private static final int KEPT = 64;
  private static final int LABEL = 1 + Nsec3Parameters.LABEL_LENGTH;

  /** A hashed label, and the name that it was made from. Longer names are not kept. */
  private static final int ENTRY = 128;

  private final byte[] owner = new byte[Name.MAX_LENGTH + Long.BYTES];
  private final byte[] entries = new byte[KEPT * ENTRY];
  private final int[] nameHashes = new int[KEPT];
  private final Nsec3Parameters[] chains = new Nsec3Parameters[KEPT];
  private int count;
  private @Nullable MessageDigest sha1;

  /** Holds the last hashed owner, from index 0. */
  byte[] owner() {
    return owner;
  }

  /** Hashes a name into {@link #owner}, and returns the length of the result. */
  int hash(Nsec3Parameters chain, Name origin, byte[] name, int at, int length) {
    int kept = count == 0 ? -1 : find(chain, name, at, length);
    if (kept < 0) {
      return compute(chain, origin, name, at, length);
    }
    System.arraycopy(entries, kept * ENTRY, owner, 0, LABEL);
    System.arraycopy(origin.wire(), 0, owner, LABEL, origin.length());
    return LABEL + origin.length();
  }

  /** As {@link #hash}, for a name that will soon be asked for again. */
  int hashAhead(Nsec3Parameters chain, Name origin, byte[] name, int at, int length) {
    int ownerLength = compute(chain, origin, name, at, length);
    if (count < KEPT && LABEL + length <= ENTRY) {
      System.arraycopy(owner, 0, entries, count * ENTRY, LABEL);
      System.arraycopy(name, at, entries, count * ENTRY + LABEL, length);
      nameHashes[count] = WireNames.hash(name, at, length);
      if (!chain.equals(chains[count])) {
        chains[count] = chain;
      }
      count++;
    }
    return ownerLength;
  }

  void forget() {
    count = 0;
  }

  private int find(Nsec3Parameters chain, byte[] name, int at, int length) {
    int hash = WireNames.hash(name, at, length);
    for (int i = 0; i < count; i++) {
      if (nameHashes[i] == hash
          && LABEL + length <= ENTRY
          && WireNames.equal(entries, i * ENTRY + LABEL, name, at, length)
          && chain.equals(chains[i])) {
        return i;
      }
    }
    return -1;
  }

  private int compute(Nsec3Parameters chain, Name origin, byte[] name, int at, int length) {
    if (sha1 == null) {
      sha1 = Nsec3Parameters.newDigest();
    }
    return chain.hashOwner(sha1, name, at, length, origin, owner);
  }
}
