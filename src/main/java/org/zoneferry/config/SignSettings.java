package org.zoneferry.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a zone is signed.
 *
 * @param algorithm null for that of the zone's keys, or the default if it has none
 * @param split whether there are a KSK and a ZSK; null for as the zone's keys are
 * @param parents the servers that must all show a DS
 */
public record SignSettings(
    @Nullable Algorithm algorithm,
    @Nullable Boolean split,
    Denial denial,
    Duration signatureLifetime,
    @Nullable Duration zskLifetime,
    @Nullable Duration kskLifetime,
    Duration dnskeyTtl,
    Duration propagationDelay,
    List<Peer> parents,
    Duration parentCheck,
    @Nullable Path importKeys) {
  private static final Duration HOUR = Duration.ofHours(1);
  public static final SignSettings DEFAULTS =
      new SignSettings(
          null,
          null,
          Denial.NSEC,
          Duration.ofDays(14),
          null,
          null,
          HOUR,
          HOUR,
          List.of(),
          HOUR,
          null);

  /** The algorithms that RFC 8624 recommends or allows for signing. */
  public enum Algorithm {
    RSASHA256(8),
    ECDSAP256SHA256(13),
    ECDSAP384SHA384(14),
    ED25519(15);

    private final int number;

    Algorithm(int number) {
      this.number = number;
    }

    public int number() {
      return number;
    }

    public static Algorithm of(int number) {
      return Arrays.stream(values())
          .filter(it -> it.number == number)
          .findAny()
          .orElseThrow(
              () ->
                  new IllegalArgumentException(
                      "algorithm " + number + " is not one of 8, 13, 14 and 15"));
    }
  }

  /** How names are denied. NSEC3 has no salt and no extra iterations (RFC 9276). */
  public enum Denial {
    NSEC,
    NSEC3,
    OPT_OUT
  }
}
