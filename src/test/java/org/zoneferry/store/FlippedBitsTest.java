package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.Name;
import org.zoneferry.testing.Scratch;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.Sql;
import org.zoneferry.zone.Zone;

class FlippedBitsTest extends SecondaryTest {
  private static final int FORMAT_NUMBER_ENDS = 63;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 31})
  void aFlipInTheFormatNumberIsMendedAndLosesNothing(int bit) throws IOException {
    byte[] database = stoppedDatabase();
    database[FORMAT_NUMBER_ENDS - bit / 8] ^= (byte) (1 << bit % 8);
    Files.write(Sql.databaseOf(secondary), database);
    assertThat(secondary.start().dig.answers(WWW, "A")).containsExactly("192.0.2.1");
    secondary.close();
    assertThat(new FileHeader(Files.readAllBytes(Sql.databaseOf(secondary))).format())
        .isEqualTo(Schema.FORMAT);
  }

  @Test
  void aVersionNumberThatTurnedIntoTextHidesNoLaterVersion() throws Exception {
    stoppedDatabase();
    Sql.execute(secondary, "UPDATE versions SET number = ''");
    primary.start();
    secondary.start().awaitState(ZONE, "ok");
    primary.stop();
    assertThat(secondary.restart().dig.answers(WWW, "A")).containsExactly("192.0.2.1");
  }

  @Test
  void theNextFormatIsStillRefusedUntouched() throws Exception {
    stoppedDatabase();
    Sql.execute(secondary, "ALTER TABLE zones ADD COLUMN novelty");
    Sql.execute(secondary, "PRAGMA user_version = " + (Schema.FORMAT + 1));
    byte[] before = Files.readAllBytes(Sql.databaseOf(secondary));
    assertThatThrownBy(secondary::start).hasMessageContaining("newer release");
    assertThat(Sql.databaseOf(secondary)).hasBinaryContent(before);
  }

  /** It covers each place where the zone is named, and a seeded sample of all else that is used. */
  @Test
  void afterAnyFlipTheNextVersionCanBeSavedAndRestored() throws Exception {
    byte[] intact = stoppedDatabase();
    Zone zone = ((SavedZone.Intact) restore(secondary.folder.resolve("state")).copy()).zone();
    String text = new String(intact, ISO_8859_1);
    List<Integer> places = new ArrayList<>();
    for (int at = 0; at < intact.length; at++) {
      if (intact[at] != 0 || at < 100) {
        places.add(at);
      }
    }
    Random random = new Random(Long.getLong("seed", 1));
    Collections.shuffle(places, random);
    places
        .subList(Math.min(places.size(), Integer.getInteger("flips", 100)), places.size())
        .clear();
    places.addAll(List.of(18, 47, text.indexOf("last_good"), text.indexOf("blob_parts (")));
    for (int at = text.indexOf(ZONE); at >= 0; at = text.indexOf(ZONE, at + 1)) {
      places.add(at);
    }
    for (int at : places) {
      byte[] flipped = intact.clone();
      int bit = random.nextInt(Byte.SIZE);
      flipped[at] ^= (byte) (1 << bit);
      Path state = Files.createDirectory(folder.resolve("flipped"));
      Files.write(state.resolve("zoneferry.db"), flipped);
      try {
        publishNext(state, zone);
        publishNext(state, zone); // some damage shows only once something was written next to it
        assertThat(restore(state).copy())
            .isInstanceOfSatisfying(
                SavedZone.Intact.class,
                copy -> assertThat(copy.version().source()).isEqualTo("next"));
      } catch (Exception | AssertionError e) {
        throw new AssertionError("after a flip of bit " + bit + " of octet " + at, e);
      }
      Scratch.delete(state);
    }
  }

  private byte[] stoppedDatabase() throws IOException {
    startAtSerialOne();
    secondary.close();
    primary.stop();
    return Files.readAllBytes(Sql.databaseOf(secondary));
  }

  private static void publishNext(Path state, Zone zone) throws Exception {
    try (StateDirectory directory = StateDirectory.open(state);
        SqliteStore store = new SqliteStore(directory, Runnable::run)) {
      store.zones().join();
      SavedZone.Copy copy = store.restore(zone.origin()).join().map(SavedZone::copy).orElse(null);
      long last = copy instanceof SavedZone.Intact intact ? intact.version().number() : 0;
      last = copy instanceof SavedZone.Damaged damaged ? damaged.version().number() : last;
      Version next =
          new Version(last + 1, zone.serial(), Instant.EPOCH, "next", zone.recordCount(), 0, 0);
      store.publish(new Commit(zone, next, null, SavedState.BLANK, null, false)).join();
    }
  }

  private static SavedZone restore(Path state) throws Exception {
    try (StateDirectory directory = StateDirectory.open(state);
        SqliteStore store = new SqliteStore(directory, Runnable::run)) {
      return store.restore(Name.parse(ZONE)).join().orElseThrow();
    }
  }
}
