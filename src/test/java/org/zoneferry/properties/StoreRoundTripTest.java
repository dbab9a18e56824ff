package org.zoneferry.properties;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.properties.Generators.Step;
import org.zoneferry.store.Commit;
import org.zoneferry.store.SavedState;
import org.zoneferry.store.SavedZone;
import org.zoneferry.store.SqliteStore;
import org.zoneferry.store.StateDirectory;
import org.zoneferry.store.StoreException;
import org.zoneferry.store.Version;
import org.zoneferry.testing.Scratch;
import org.zoneferry.testing.ZoneRecords;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneDiff;

@AddLifecycleHook(Seeded.class)
class StoreRoundTripTest {
  private final List<Published> published = new ArrayList<>();
  private Path folder;
  private StateDirectory directory;
  private SqliteStore store;

  private record Published(
      Version version, Zone zone, Set<ResourceRecord> records, boolean hasDelta) {}

  @Provide
  Arbitrary<List<Step>> histories() {
    return Generators.histories(2000);
  }

  @BeforeTry
  void open() throws IOException, StoreException {
    published.clear();
    folder = Files.createTempDirectory("store");
    directory = StateDirectory.open(folder);
    store = new SqliteStore(directory, Runnable::run);
  }

  @AfterTry
  void discard() throws IOException {
    store.close();
    directory.close();
    Scratch.delete(folder);
  }

  @Property
  void everyListedVersionRebuildsExactly(
      @ForAll("histories") List<Step> steps,
      @ForAll long upkeep,
      @ForAll @IntRange(min = 1, max = 12) int maxVersions)
      throws StoreException {
    Random random = new Random(upkeep);
    Model model = new Model();
    publish(model, model.build(), false);
    for (Step step : steps) {
      publish(model, ZoneRecords.apply(newest().zone, model.take(step)), random.nextInt(5) > 0);
      if (step.fold()) {
        // A fold ends after later versions were published, but never before an earlier fold.
        Published folded = published.get(published.size() - 1 - random.nextInt(2));
        store.compact(folded.zone, folded.version.number()).join();
      }
      if (random.nextBoolean()) {
        store
            .prune(
                Generators.ORIGIN,
                maxVersions,
                random.nextBoolean() ? Long.MAX_VALUE : random.nextInt(10_000))
            .join();
      }
      if (random.nextInt(8) == 0) {
        store.close();
        store = new SqliteStore(directory, Runnable::run);
      }
      assertHistory();
    }
  }

  private void publish(Model model, Zone zone, boolean withDelta) {
    Delta delta = withDelta ? ZoneDiff.between(newest().zone, zone) : null;
    Version version =
        new Version(
            published.size() + 1L,
            zone.serial(),
            Instant.ofEpochSecond(published.size()),
            "a property",
            zone.recordCount(),
            withDelta ? delta.removed().size() : 0,
            withDelta ? delta.added().size() : 0);
    store.publish(new Commit(zone, version, delta, SavedState.BLANK, null, false)).join();
    published.add(new Published(version, zone, model.records(), withDelta));
  }

  private Published newest() {
    return published.get(published.size() - 1);
  }

  private void assertHistory() {
    SavedZone.Intact restored =
        (SavedZone.Intact) store.restore(Generators.ORIGIN).join().orElseThrow().copy();
    assertThat(ZoneRecords.of(restored.zone())).isEqualTo(newest().records);
    List<Version> listed = store.history(Generators.ORIGIN).join();
    List<Published> kept = published.subList(published.size() - listed.size(), published.size());
    assertThat(listed).isNotEmpty().isEqualTo(kept.stream().map(Published::version).toList());
    for (int i = 0; i < kept.size(); i++) {
      Published old = kept.get(i);
      assertThat(ZoneRecords.of(store.version(Generators.ORIGIN, old.version.number()).join()))
          .isEqualTo(old.records);
      Zone replayed = old.zone;
      for (Delta delta :
          store
              .deltas(
                  Generators.ORIGIN,
                  old.version.serial(),
                  newest().version.number(),
                  Integer.MAX_VALUE,
                  Long.MAX_VALUE)
              .join()) {
        replayed = ZoneRecords.apply(replayed, delta);
      }
      boolean linked = kept.stream().skip(i + 1L).allMatch(Published::hasDelta);
      assertThat(ZoneRecords.of(replayed)).isEqualTo(linked ? newest().records : old.records);
    }
  }
}
