package org.zoneferry.sign;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.config.SignSettings;
import org.zoneferry.config.SignSettings.Denial;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.sign.keys.KeyStep;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.zone.Node;

/**
 * All that decides how one version is signed.
 *
 * @param apex the DNSKEY, CDS and CDNSKEY records
 * @param keySigners they sign those records, and {@code zoneSigners} all others
 */
public record SigningPlan(
    List<ResourceRecord> apex,
    List<SigningKey> keySigners,
    List<SigningKey> zoneSigners,
    Denial denial,
    Duration lifetime,
    Instant now) {
  /** For validators whose clocks are behind. */
  private static final int BACKDATING_SECONDS = 3600;

  /** A renewal takes along what is due within this part of a lifetime, so that they are few. */
  private static final int RENEWAL_BATCHES = 64;

  /** The CDS and the CDNSKEY that ask the parent to delete the DS (RFC 8078 section 4). */
  private static final byte[] NO_DS = {0, 0, 0, 0, 0};

  private static final byte[] NO_DNSKEY = {0, 0, 3, 0, 0};

  static SigningPlan of(Name zone, Keychain keys, SignSettings settings, Instant now) {
    int ttl = (int) settings.dnskeyTtl().toSeconds();
    List<ResourceRecord> apex = new ArrayList<>();
    keys.those(keys::isPublished)
        .forEach(key -> apex.add(new ResourceRecord(zone, Type.DNSKEY, ttl, key.dnskey())));
    for (SigningKey key : keys.those(keys::isOffered)) {
      apex.add(new ResourceRecord(zone, OwnedTypes.CDS, ttl, key.ds(zone)));
      apex.add(new ResourceRecord(zone, OwnedTypes.CDNSKEY, ttl, key.dnskey()));
    }
    if (keys.step() == KeyStep.UNSIGNING) {
      apex.add(new ResourceRecord(zone, OwnedTypes.CDS, ttl, NO_DS));
      apex.add(new ResourceRecord(zone, OwnedTypes.CDNSKEY, ttl, NO_DNSKEY));
    }
    return new SigningPlan(
        apex,
        keys.those(keys::signsKeys),
        keys.those(keys::signsZone),
        settings.denial(),
        settings.signatureLifetime(),
        now);
  }

  boolean isFresh(Node node) {
    for (int at = node.find(Type.RRSIG); at != Node.NONE; at = node.nextOfType(at)) {
      if (!isFresh(node.page(), node.rdataAt(at))) {
        return false;
      }
    }
    return true;
  }

  List<SigningKey> signersOf(int type) {
    return OwnedTypes.isOfKeys(type) ? keySigners : zoneSigners;
  }

  int inception() {
    return (int) now.getEpochSecond() - BACKDATING_SECONDS;
  }

  /** Names expire over the last quarter of the lifetime, so that they are renewed over time. */
  int expiration(Name owner) {
    return (int)
        (now.getEpochSecond()
            + lifetime.toSeconds()
            - Math.floorMod(owner.hashCode(), lifetime.toSeconds() / 4 + 1));
  }

  /** Whether a signature can stay. Its times wrap (RFC 4034 section 3.1.5). */
  boolean isFresh(byte[] bytes, int rdataAt) {
    int time = (int) now.getEpochSecond();
    int left = Octets.i32(bytes, rdataAt + Rrsigs.EXPIRATION) - time;
    return left > lifetime.toSeconds() / 2 + lifetime.toSeconds() / RENEWAL_BATCHES
        && time - Octets.i32(bytes, rdataAt + Rrsigs.INCEPTION) >= 0;
  }
}
