package org.zoneferry.replication.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.zoneferry.dns.Serial;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.publish.Numbering;
import org.zoneferry.store.Hold;
import org.zoneferry.zone.CatalogZone;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.Zone;

/** One look at whether a produced catalog zone still lists what the configuration says. */
record CatalogBuild(Sources tools, Inquiry inquiry, CatalogZone wanted) implements Source {
  @Override
  public CompletableFuture<Discovery> find() {
    return tools.workers().compute(wanted.members().size(), this::compare);
  }

  private Discovery compare() throws NoSuchAlgorithmException, InvalidZoneException {
    Zone current = inquiry.copy().zone();
    Hold hold = inquiry.copy().hold();
    byte[] fingerprint = fingerprint(wanted);
    boolean forced = inquiry.trigger().isForced();
    if (!forced && hold != null && Arrays.equals(hold.fingerprint(), fingerprint)) {
      return new Discovery.StillHeld(hold);
    }
    if (!forced
        && current != null
        && Arrays.equals(inquiry.copy().saved().fingerprint(), fingerprint)) {
      return new Discovery.Current(fingerprint);
    }
    // Starting from the time keeps the serial rising even if the state is ever lost.
    long now = tools.wall().instant().getEpochSecond() & 0xffff_ffffL;
    Zone zone =
        wanted.toZone(
            inquiry.config().name(), current == null ? new Serial(now) : current.serial());
    Candidate.Origin origin =
        new Candidate.Loaded(fingerprint, forced ? Numbering.FORCED : Numbering.AUTOMATIC, false);
    return new Discovery.Found(new Candidate(zone, null, "configuration", origin, List.of()), null);
  }

  private static byte[] fingerprint(CatalogZone list) throws NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    list.members()
        .forEach(
            (name, member) -> {
              digest.update(name.wire());
              digest.update((member.groups() + " " + member.newOwner() + "\n").getBytes(UTF_8));
            });
    return digest.digest();
  }
}
