package org.zoneferry.zonefile;

import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Type;

/** Catches a digest that was cut short in copying. A BIND secondary would refuse the whole zone. */
final class DigestLengths {
  private static final int SSHFP = 44;
  private static final int CDS = 59;

  // In octets, by the code of the hash; 0 where any length will do.
  private static final int[] OF_DS = {0, 20, 32, 0, 48};
  private static final int[] OF_SSHFP = {0, 20, 32};
  private static final int[] OF_ZONEMD = {0, 48, 64};

  private DigestLengths() {}

  static void check(int type, byte[] rdata, int length) {
    switch (type) {
      case Type.DS, CDS -> check(OF_DS, rdata, 4, length);
      case SSHFP -> check(OF_SSHFP, rdata, 2, length);
      case Type.ZONEMD -> check(OF_ZONEMD, rdata, 6, length);
      default -> {}
    }
  }

  /** In each of these types, the code of the hash comes just before the digest. */
  private static void check(int[] lengths, byte[] rdata, int digestAt, int end) {
    int hash = Octets.u8(rdata, digestAt - 1);
    if (hash < lengths.length && lengths[hash] != 0 && lengths[hash] != end - digestAt) {
      throw new SyntaxException(
          "the digest has "
              + (end - digestAt)
              + " octets, but one of type "
              + hash
              + " has "
              + lengths[hash]);
    }
  }
}
