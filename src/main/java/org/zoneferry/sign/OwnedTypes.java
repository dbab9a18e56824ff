package org.zoneferry.sign;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Node;

/** The records that the signer makes. Those in its input are dropped. */
public final class OwnedTypes {
  public static final int CDS = 59;
  public static final int CDNSKEY = 60;

  private OwnedTypes() {}

  public static boolean includes(int type, boolean apex) {
    return type == Type.RRSIG
        || type == Type.NSEC
        || type == Type.NSEC3
        || type == Type.NSEC3PARAM
        || (apex && isOfKeys(type));
  }

  static boolean isOfKeys(int type) {
    return type == Type.DNSKEY || type == CDS || type == CDNSKEY;
  }

  /** A node's records without the signer's. */
  static List<ResourceRecord> dataOf(@Nullable Node node) {
    List<ResourceRecord> records = node == null ? new ArrayList<>() : node.records();
    boolean apex = node != null && node.has(Type.SOA);
    records.removeIf(record -> includes(record.type(), apex));
    return records;
  }

  static boolean hasData(Node node) {
    for (int record = node.first(); record < node.end(); record = node.next(record)) {
      if (!includes(node.type(record), false)) {
        return true;
      }
    }
    return false;
  }
}
