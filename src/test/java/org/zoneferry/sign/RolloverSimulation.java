package org.zoneferry.sign;

import static org.zoneferry.sign.IncrementalSigningTest.ORIGIN;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.zoneferry.config.SignSettings;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.config.SignSettings.Denial;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.sign.keys.Evidence;
import org.zoneferry.sign.keys.KeyStep;
import org.zoneferry.sign.keys.KeySteps;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.sign.keys.KeychainText;
import org.zoneferry.sign.keys.Rollovers;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Zone;

/**
 * Years of one zone's rollovers under the real signer and key rules, with crashes, a clock that is
 * stepped, secondaries that lag, a slow parent and changing TTLs.
 */
public final class RolloverSimulation {
  private static final Duration TICK = Duration.ofMinutes(30);
  private static final int[] TTLS = {600, 7200, 40_000, 172_800};

  private final long seed;
  private final Random dice;
  private final ValidatorModel validators = new ValidatorModel();
  private final Map<KeyStep, Integer> steps = new EnumMap<>(KeyStep.class);
  private final Zone[] secondaries = new Zone[2];
  private final List<List<ResourceRecord>> parents = new ArrayList<>(List.of(List.of(), List.of()));
  private final int[] lagTicks = new int[4];
  private Instant now = Instant.parse("2030-01-01T00:00:00Z");
  private Duration skew = Duration.ZERO;
  private SignSettings settings;
  private Keychain keys;
  private Zone input;
  private Zone served;

  RolloverSimulation(long seed) {
    this.seed = seed;
    dice = new Random(seed);
    reconfigure();
    served = input;
    Arrays.fill(secondaries, input);
    keys = Rollovers.first(ORIGIN, settings, 0, now);
  }

  public static void main(String[] arguments) {
    long first = Long.parseLong(arguments[0]);
    int runs = Integer.parseInt(arguments[1]);
    LongStream.range(first, first + runs).forEach(seed -> new RolloverSimulation(seed).run(3));
    System.out.println("rollovers: no bogus answer in " + runs + " runs of three years");
  }

  /** Returns how often each step was taken. */
  Map<KeyStep, Integer> run(int years) {
    for (Instant end = now.plus(Duration.ofDays(365L * years));
        now.isBefore(end);
        now = now.plus(TICK)) {
      disturb();
      step();
      propagate();
      Stream.concat(Stream.of(served), Arrays.stream(secondaries))
          .forEach(zone -> validators.hear(zone, now));
      parents.forEach(ds -> validators.hearParent(ds, ds.isEmpty() ? 600 : ds.get(0).ttl(), now));
      validators
          .findBogus(now)
          .ifPresent(
              why -> {
                throw new AssertionError(
                    "at "
                        + now
                        + ", "
                        + keys.step().label()
                        + ": "
                        + why
                        + "; repeat with SEED="
                        + seed);
              });
    }
    return steps;
  }

  private void disturb() {
    if (dice.nextInt(2000) == 0) {
      reconfigure();
    }
    if (dice.nextInt(100) == 0) {
      keys = KeychainText.parse(keys.reveal()); // a crash leaves only what is stored
    }
    if (dice.nextInt(50) == 0) { // the propagation delay is all that covers a lasting step forward
      skew = Duration.ofMinutes(-dice.nextInt(30));
    }
    if (dice.nextInt(100) == 0) {
      lagTicks[dice.nextInt(lagTicks.length)] = dice.nextInt(200);
    }
    if (keys.step() == KeyStep.STEADY && dice.nextInt(5000) == 0) {
      keys = Rollovers.unsign(keys, now.plus(skew));
    } else if (keys.step() == KeyStep.INSECURE && dice.nextInt(200) == 0) {
      keys = Rollovers.first(ORIGIN, settings, 0, now.plus(skew)).after(keys);
    }
  }

  private void reconfigure() {
    Duration hour = Duration.ofHours(1);
    settings =
        new SignSettings(
            dice.nextBoolean() ? Algorithm.ECDSAP256SHA256 : Algorithm.ED25519,
            dice.nextBoolean(),
            List.of(Denial.values()).get(dice.nextInt(3)),
            Duration.ofDays(14),
            Duration.ofDays(20),
            Duration.ofDays(45),
            Duration.ofSeconds(anyTtl()),
            hour,
            List.of(),
            hour,
            null);
    input = ZoneRecords.build(ORIGIN, IncrementalSigningTest.apex(anyTtl()));
  }

  private void step() {
    Serial needed = keys.progress().serial();
    List<String> lagging =
        Arrays.stream(secondaries)
            .filter(zone -> needed == null || !zone.serial().isAtLeast(needed))
            .map(zone -> "a secondary")
            .toList();
    List<Evidence.Parent> heard =
        parents.stream()
            .map(ds -> new Evidence.Parent("a parent", dice.nextInt(20) == 0 ? null : ds))
            .toList();
    Keychain next =
        KeySteps.advance(keys, ORIGIN, settings, new Evidence(lagging, heard), now.plus(skew));
    if (next.step() != keys.step()) {
      steps.merge(next.step(), 1, Integer::sum);
    }
    keys = next;
    new ZoneSigner(served, keys, settings, false, now.plus(skew))
        .sign(input, null, served.serial().next(), ZoneSigner.Urge.RENEWAL)
        .ifPresent(
            result -> {
              served = result.version().zone();
              keys = result.keys();
            });
  }

  /** The parent's servers follow the CDS, each in its own time and with a TTL of its own. */
  private void propagate() {
    List<ResourceRecord> cds = served.apex().records(OwnedTypes.CDS);
    for (int i = 0; i < 2; i++) {
      if (lagTicks[i]-- <= 0) {
        secondaries[i] = served;
      }
      if (lagTicks[2 + i]-- <= 0 && !cds.isEmpty()) {
        int ttl = TTLS[cds.get(0).rdata()[1] & 3];
        parents.set(
            i,
            cds.stream()
                .filter(it -> it.rdata()[2] != 0)
                .map(it -> new ResourceRecord(ORIGIN, Type.DS, ttl, it.rdata()))
                .toList());
      }
    }
  }

  private int anyTtl() {
    return TTLS[dice.nextInt(TTLS.length)];
  }
}
