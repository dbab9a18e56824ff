package org.zoneferry.replication.state;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.replication.downstream.SecondaryNote;
import org.zoneferry.sign.keys.Outlook;

/** What is known of a zone only so that the status can tell it. */
public record Remarks(
    List<SecondaryNote> secondaries,
    List<String> memberWarnings,
    @Nullable Instant signaturesExpire,
    @Nullable Refused lastRefused,
    @Nullable Outlook outlook) {

  static final Remarks NONE = new Remarks(List.of(), List.of(), null, null, null);

  /** A NOTIFY, an update or a transfer request that was turned away. */
  public record Refused(String request, String from, Instant at, String reason) {}

  public Remarks withSecondaries(List<SecondaryNote> notes) {
    return new Remarks(notes, memberWarnings, signaturesExpire, lastRefused, outlook);
  }

  public Remarks withMemberWarnings(List<String> warnings) {
    return new Remarks(secondaries, warnings, signaturesExpire, lastRefused, outlook);
  }

  public Remarks withSignatures(@Nullable Instant expire) {
    return new Remarks(secondaries, memberWarnings, expire, lastRefused, outlook);
  }

  public Remarks with(Outlook next) {
    return new Remarks(secondaries, memberWarnings, signaturesExpire, lastRefused, next);
  }

  public Remarks with(Refused refusal) {
    return new Remarks(secondaries, memberWarnings, signaturesExpire, refusal, outlook);
  }
}
