package org.zoneferry.zonefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.zoneferry.zonefile.ZoneFolder.HEAD;
import static org.zoneferry.zonefile.ZoneFolder.ORIGIN;
import static org.zoneferry.zonefile.ZoneFolder.assertOnly;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.zoneferry.zone.SizeLimit;

class IncludesAndLimitsTest {
  private ZoneFolder files;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    files = new ZoneFolder(folder);
  }

  @Test
  void anIncludeLeavesOriginAndOwnerAsTheyWere() {
    files.write("parts/one part", "@ TXT one\n$ORIGIN other\n$INCLUDE two\n$INCLUDE parts/three\n");
    files.write("parts/two", "two TXT two");
    files.write("parts/three", "three TXT three");
    assertThat(files.recordsOf("a TXT a\n$INCLUDE \"parts/one part\" sub\n TXT again\nb TXT b\n"))
        .containsExactly(
            "a.example.com. 300 IN TXT \"a\"",
            "a.example.com. 300 IN TXT \"again\"",
            "b.example.com. 300 IN TXT \"b\"",
            "sub.example.com. 300 IN TXT \"one\"",
            "three.other.sub.example.com. 300 IN TXT \"three\"",
            "two.other.sub.example.com. 300 IN TXT \"two\"");
  }

  @Test
  void anErrorNamesTheIncludedFile() {
    Path part = files.write("part", "\n@ CNAME elsewhere\n");
    List<Diagnostic> errors = files.errors(HEAD + "$INCLUDE part\n");
    assertOnly(errors, 2, "apex");
    assertThat(errors.get(0).file()).isEqualTo(part);
  }

  @Test
  void aCycleIsRefusedUnderAnySpelling() {
    files.write("part", "$INCLUDE ./main.zone\n");
    assertOnly(files.errors(HEAD + "$INCLUDE part\n"), 1, "include itself");
  }

  @Test
  void eachLimitAdmitsItsValueAndNamesItsSetting() {
    files.write("one", "$INCLUDE two\n");
    files.write("two", "$GENERATE 1-5 a$ TXT x\n");
    Path file = files.write("main.zone", HEAD + "$INCLUDE one\n");
    SizeLimit seven = new SizeLimit(7, Long.MAX_VALUE);
    assertThat(MasterFile.read(file, ORIGIN, new MasterFile.Options(seven, 2, 5)))
        .isInstanceOf(Reading.Loaded.class);
    assertOnly(files.errors(file, new MasterFile.Options(seven, 1, 5)), 1, "limits.include-depth");
    assertOnly(files.errors(file, new MasterFile.Options(seven, 2, 4)), 1, "limits.generate-range");
    assertOnly(
        files.errors(file, new MasterFile.Options(new SizeLimit(6, Long.MAX_VALUE), 2, 5)),
        1,
        "limits.zone-records");
  }

  @Test
  void whatIsNotAFileIsRefused() {
    assertOnly(
        files.errors(files.folder().resolve("absent"), MasterFile.Options.DEFAULTS),
        0,
        "does not exist");
    assertOnly(files.errors(files.folder(), MasterFile.Options.DEFAULTS), 0, "not a regular file");
  }

  @Test
  void aMissingIncludeIsWatchedUntilItAppears() {
    Reading.Rejected rejected =
        (Reading.Rejected)
            MasterFile.read(
                files.write("main.zone", HEAD + "$INCLUDE part\n"),
                ORIGIN,
                MasterFile.Options.DEFAULTS);
    assertOnly(rejected.errors(), 4, "does not exist");
    assertThat(rejected.files().changedOnDisk()).isFalse();
    files.write("part", "");
    assertThat(rejected.files().changedOnDisk()).isTrue();
  }

  @Test
  void aReplacedIncludeIsNoticedEvenWithTheSameSizeAndTime() throws IOException {
    Path part = files.write("part", "a TXT 1\n");
    FileTime time = FileTime.from(Instant.now().plusSeconds(60));
    Files.setLastModifiedTime(part, time);
    FileSet before = files.load(HEAD + "$INCLUDE part\n").files();
    FileSet stored = FileSet.decode(before.encode());
    assertThat(stored).isEqualTo(before);
    assertThat(stored.changedOnDisk()).isFalse();
    assertThat(stored.lastModified()).isEqualTo(Files.getLastModifiedTime(part).toInstant());

    Files.move(
        Files.setLastModifiedTime(files.write("new", "a TXT 2\n"), time),
        part,
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(stored.changedOnDisk()).isTrue();
    assertThat(files.load(HEAD + "$INCLUDE part\n").files().digest()).isNotEqualTo(before.digest());
    files.write("part", "a TXT 1\n");
    assertThat(files.load(HEAD + "$INCLUDE part\n").files().digest()).isEqualTo(before.digest());
  }

  @Test
  void aFileThatGrowsWhileItIsReadIsUnsettled() {
    Path file = files.write("main.zone", HEAD + "$GENERATE 1-20000 a$ TXT x\n");
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
                while (!done.get()) {
                  out.write('\n');
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    try {
      await()
          .until(
              () -> MasterFile.read(file, ORIGIN, MasterFile.Options.DEFAULTS),
              new Reading.Unsettled(file)::equals);
    } finally {
      done.set(true);
      writer.join();
    }
  }
}
