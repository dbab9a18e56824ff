package org.zoneferry.replication.publish;

import static java.util.Objects.requireNonNull;

import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.ZoneSigner;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.store.Version;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** The stage that signs. It also gives its versions their serials and digests. */
final class Signing {
  private Signing() {}

  static boolean applies(Proposal proposal) {
    return proposal.settings().sign() != null || proposal.before().hasKeys();
  }

  static Verdict apply(Proposal proposal) {
    Copy before = proposal.before();
    Candidate input = proposal.input();
    Serial upstream =
        !proposal.config().isSecondary() || (input.origin() instanceof Candidate.Chosen)
            ? null
            : input.isUpdate() ? before.sourceSerial() : input.zone().serial();
    Keychain keys = input.origin() instanceof Candidate.Resigned it ? it.keys() : before.keys();
    if (!applies(proposal)) { // a delta from the primary does not start at a serial of ours
      return keys == null ? proposal : proposal.keeping(keys, upstream).with(proposal.zone(), null);
    }
    Zone zone = proposal.zone();
    Version last = before.version();
    boolean newer = last == null || zone.serial().isNewerThan(last.serial());
    ZoneSigner.Urge urge =
        newer || input.origin().numbering() == Numbering.FORCED
            ? ZoneSigner.Urge.NEW_SERIAL
            : input.origin() instanceof Candidate.Resigned it && it.renews()
                ? ZoneSigner.Urge.RENEWAL
                : ZoneSigner.Urge.NONE;
    try {
      boolean digest = Digests.generates(proposal) || zone.apex().has(Type.ZONEMD);
      ZoneSigner signer =
          ZoneSigner.of(
              proposal.config(), before.zone(), before.hasKeys(), keys, digest, proposal.now());
      Delta known = proposal.change() == null ? null : proposal.change().delta();
      return signer
          .sign(zone, known, last == null || newer ? zone.serial() : last.serial().next(), urge)
          .<Verdict>map(
              it ->
                  proposal
                      .keeping(it.keys(), upstream)
                      .with(it.version().zone(), it.version().change()))
          .orElseGet(() -> new Verdict.Same(proposal.keeping(signer.keys(), upstream)));
    } catch (SigningException e) {
      return new Verdict.Rejected(requireNonNull(e.getMessage()));
    }
  }
}
