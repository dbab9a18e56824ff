package org.zoneferry.sign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.zoneferry.config.SignSettings;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.config.SignSettings.Denial;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.sign.keys.Rollovers;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.integrity.DnssecValidator;
import org.zoneferry.zone.integrity.SignatureExpiry;
import org.zoneferry.zone.integrity.ZoneDigest;

class IncrementalSigningTest {
  static final Name ORIGIN = Name.parse("Example.test");
  private static final Instant NOW = Instant.parse("2106-02-01T00:00:00Z"); // the times wrap

  static SignSettings settings(Algorithm algorithm, Denial denial) {
    SignSettings it = SignSettings.DEFAULTS;
    return new SignSettings(
        algorithm,
        null,
        denial,
        it.signatureLifetime(),
        null,
        null,
        it.dnskeyTtl(),
        it.propagationDelay(),
        List.of(),
        it.parentCheck(),
        null);
  }

  static List<ResourceRecord> apex(int ttl) {
    byte[] soa =
        ByteBuffer.allocate(22)
            .putShort((short) 0)
            .putInt(1)
            .putInt(60)
            .putInt(60)
            .putInt(60)
            .putInt(600)
            .array();
    return List.of(
        new ResourceRecord(ORIGIN, Type.SOA, ttl, soa),
        new ResourceRecord(ORIGIN, Type.NS, ttl, Name.parse("NS.example.net").wire()));
  }

  @ParameterizedTest
  @EnumSource(Denial.class)
  void changesComeToTheSameAsSigningAfresh(Denial denial) {
    Random dice = new Random(Long.getLong("seed", 1));
    Instant now = Instant.parse("2030-01-01T00:00:00Z");
    SignSettings settings = settings(Algorithm.ECDSAP256SHA256, denial);
    Keychain keys = Rollovers.first(ORIGIN, settings, 0, now);
    Map<String, ResourceRecord> data = new HashMap<>();
    Zone served = null;
    for (int round = 1; round <= 400; round++) {
      for (int edits = 1 + dice.nextInt(5); edits > 0; edits--) {
        ResourceRecord record = anyRecord(dice);
        data.put(record.owner().toLowerCase() + " " + record.type(), record);
        if (dice.nextInt(16) < data.size()) {
          data.remove(List.copyOf(data.keySet()).get(dice.nextInt(data.size())));
        }
      }
      if (round % 40 == 0) {
        data.clear();
      }
      Zone input =
          ZoneRecords.build(
              ORIGIN,
              Stream.concat(apex(300 + round / 70).stream(), data.values().stream()).toList());
      boolean digest = round / 25 % 2 == 1;
      ZoneSigner.Result result =
          sign(new ZoneSigner(served, keys, settings, digest, now), input, round);
      Zone signed = result.version().zone();
      Zone afresh =
          sign(new ZoneSigner(null, keys, settings, digest, now), input, round).version().zone();
      assertThat(shape(signed)).as("round " + round).isEqualTo(shape(afresh));
      if (round % 20 == 0) {
        assertThat(DnssecValidator.validate(signed, List.of(), now)).isEmpty();
      }
      assertThat(ZoneDigest.verify(signed) instanceof ZoneDigest.Verdict.Verified)
          .isEqualTo(digest);
      if (served != null && round % 70 != 0) {
        assertThat(ZoneRecords.of(ZoneRecords.apply(served, result.version().delta())))
            .isEqualTo(ZoneRecords.of(signed));
      }
      served = signed;
      keys = result.keys();
    }
  }

  @Test
  void renewalIsSpreadAndNeverStopsForALongTtlOrWrappingTimes() {
    SignSettings settings = settings(Algorithm.ECDSAP256SHA256, Denial.NSEC3);
    List<ResourceRecord> records = new ArrayList<>(apex(300));
    IntStream.range(0, 200)
        .forEach(
            n ->
                records.add(
                    new ResourceRecord(
                        ORIGIN.child("h" + n), Type.A, Integer.MAX_VALUE, new byte[4])));
    ZoneSigner.Result last =
        sign(
            new ZoneSigner(null, Rollovers.first(ORIGIN, settings, 0, NOW), settings, false, NOW),
            ZoneRecords.build(ORIGIN, records),
            1);
    int renewals = 0;
    for (Instant now = NOW;
        now.isBefore(NOW.plus(Duration.ofDays(20)));
        now = now.plus(Duration.ofHours(6))) {
      Zone zone = last.version().zone();
      Optional<ZoneSigner.Result> next =
          new ZoneSigner(zone, last.keys(), settings, false, now)
              .sign(zone, null, zone.serial().next(), ZoneSigner.Urge.RENEWAL);
      if (next.isPresent()) {
        renewals++;
        last = next.get();
        assertThat(last.version().delta().added()).hasSizeLessThan(100);
        assertThat(last.version().zone().serial()).isEqualTo(zone.serial().next());
      }
      assertThat(SignatureExpiry.earliest(last.version().zone(), now).orElseThrow())
          .isAfter(now.plus(Duration.ofDays(7)));
    }
    assertThat(renewals).isBetween(20, 70);
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void aPrivateKeyThatDoesNotFitSignsNothing(Algorithm algorithm) {
    String one = SigningKey.generate(algorithm, true, tag -> false).reveal();
    String other = SigningKey.generate(algorithm, true, tag -> false).reveal();
    assertThat(SigningKey.parse(one).sign(new byte[1])).isNotEmpty();
    SigningKey mixed =
        SigningKey.parse(one.substring(0, one.indexOf(',')) + other.substring(other.indexOf(',')));
    assertThatThrownBy(() -> mixed.sign(new byte[1]))
        .hasMessageContaining("does not fit its DNSKEY");
  }

  @Test
  void noTagIsUsedTwiceAndLeadingZerosStay() {
    SigningKey key = SigningKey.generate(Algorithm.ECDSAP256SHA256, true, tag -> tag % 8 != 0);
    assertThat(key.tag() % 8).isZero();
    assertThatThrownBy(() -> Keychain.of(List.of(key, key), 0, NOW))
        .hasMessageContaining("two keys have the tag");
    assertThat(IntStream.range(0, 2000).map(n -> key.sign(new byte[1]).length)).containsOnly(64);
  }

  private static ZoneSigner.Result sign(ZoneSigner signer, Zone input, int serial) {
    return signer.sign(input, null, new Serial(serial), ZoneSigner.Urge.NEW_SERIAL).orElseThrow();
  }

  /** Cuts, wildcards and empty non-terminals, and signer's records that must not get through. */
  private static ResourceRecord anyRecord(Random dice) {
    Name owner = ORIGIN;
    for (int depth = 1 + dice.nextInt(3); depth > 0; depth--) {
      owner = owner.child(List.of("a", "B", "*").get(dice.nextInt(3)));
    }
    int ttl = 60 + dice.nextInt(2);
    byte[] name = Name.parse("Host.example.net").wire();
    return switch (dice.nextInt(9)) {
      case 0, 1 -> new ResourceRecord(owner, Type.NS, ttl, name);
      case 2 -> new ResourceRecord(owner, Type.DS, ttl, new byte[] {0, 1, 13, 99, 1});
      case 3 -> new ResourceRecord(owner, Type.DNAME, ttl, name);
      case 4 -> new ResourceRecord(owner, Type.NSEC, ttl, new byte[] {0, 0, 1, 64});
      case 5 -> new ResourceRecord(owner, 65280, ttl, new byte[] {1});
      default ->
          new ResourceRecord(owner, Type.A, ttl, new byte[] {10, 0, 0, (byte) dice.nextInt(2)});
    };
  }

  /** The records without what differs from one signing to the next. */
  private static Set<ResourceRecord> shape(Zone zone) {
    return ZoneRecords.of(zone).stream()
        .map(
            it ->
                it.type() == Type.RRSIG || it.type() == Type.ZONEMD
                    ? new ResourceRecord(
                        it.owner(),
                        it.type(),
                        it.ttl(),
                        Arrays.copyOf(it.rdata(), it.type() == Type.RRSIG ? 18 : 6))
                    : it)
        .collect(Collectors.toSet());
  }
}
