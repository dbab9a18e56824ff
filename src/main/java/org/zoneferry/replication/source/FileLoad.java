package org.zoneferry.replication.source;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Limits;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.publish.Numbering;
import org.zoneferry.store.Hold;
import org.zoneferry.zone.Heap;
import org.zoneferry.zone.ZoneTooLargeException;
import org.zoneferry.zonefile.Diagnostic;
import org.zoneferry.zonefile.FileSet;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.Reading;

/** One look at a primary zone's master file. */
record FileLoad(Sources tools, Inquiry inquiry, ZoneSource.File file) implements Source {
  /** How long a file must have been left alone to count as whole. */
  private static final Duration QUIET_WHEN_FOUND = Duration.ofSeconds(1);

  private static final Duration QUIET_WHEN_TOLD = Duration.ofMillis(500);
  private static final int MAX_ATTEMPTS = 5;
  private static final int MAX_LISTED = 10;

  @Override
  public CompletableFuture<Discovery> find() {
    Hold hold = inquiry.copy().hold();
    FileSet known = hold != null ? decode(hold.fingerprint()) : accepted();
    if (known == null
        || inquiry.trigger() instanceof Trigger.Command
        || !known.stamps().get(0).path().equals(file.path())) {
      return read(1);
    }
    Discovery asBefore =
        hold != null
            ? new Discovery.StillHeld(hold)
            : new Discovery.Current(inquiry.copy().saved().fingerprint());
    return offLoop(known::changedOnDisk)
        .thenCompose(changed -> changed ? read(1) : completedFuture(asBefore));
  }

  private CompletableFuture<Discovery> read(int attempt) {
    if (attempt > MAX_ATTEMPTS) {
      String advice =
          " is still being written: write it under another name and rename it into place";
      return completedFuture(new Discovery.Failure(file.path() + advice));
    }
    Limits limits = tools.limits().get();
    MasterFile.Options options =
        new MasterFile.Options(tools.sizeLimit(), limits.includeDepth(), limits.generateRange());
    Instant started = tools.clock().steady();
    report(started, 0, 0, false);
    MasterFile.Meter meter =
        (records, octets, complete) -> {
          inquiry.cancellation().check();
          tools.workers().loop().execute(() -> report(started, records, octets, complete));
        };
    return offLoop(() -> MasterFile.read(file.path(), inquiry.config().name(), options, meter))
        .thenCompose(
            reading ->
                isSettled(reading)
                    .thenCompose(
                        whole -> whole ? completedFuture(judge(reading)) : read(attempt + 1)));
  }

  private void report(Instant started, long records, long octets, boolean complete) {
    String from = file.path().toString();
    inquiry
        .progress()
        .accept(new Activity.Receiving("file", from, started, records, octets, complete));
  }

  /** A file that was written just now may be half of one, even if it parses. */
  private CompletableFuture<Boolean> isSettled(Reading reading) {
    boolean found = inquiry.trigger() instanceof Trigger.Routine routine && !routine.startUp();
    Duration quiet = found ? QUIET_WHEN_FOUND : QUIET_WHEN_TOLD;
    if (reading instanceof Reading.Unsettled) {
      return delay(quiet).thenApply(waited -> false);
    }
    FileSet files =
        reading instanceof Reading.Loaded loaded
            ? loaded.files()
            : ((Reading.Rejected) reading).files();
    Duration age = Duration.between(files.lastModified(), tools.wall().instant());
    if (age.abs().compareTo(quiet) >= 0) {
      return completedFuture(true);
    }
    return delay(quiet.minus(age)).thenCompose(waited -> offLoop(() -> !files.changedOnDisk()));
  }

  private Discovery judge(Reading reading) {
    if (!(reading instanceof Reading.Loaded loaded)) {
      List<Diagnostic> errors = ((Reading.Rejected) reading).errors();
      ZoneTooLargeException exhausted = Heap.exhausted();
      if (errors.stream().anyMatch(error -> error.cause().equals(exhausted.getMessage()))) {
        throw exhausted;
      }
      int more = errors.size() - MAX_LISTED;
      return new Discovery.Failure(
          String.join("; ", first(errors))
              + (more > 0 ? "; and " + more + " more, which check-zone lists" : ""));
    }
    boolean forced = inquiry.trigger().isForced();
    byte[] fingerprint = loaded.files().encode();
    FileSet accepted = accepted();
    boolean discards = inquiry.trigger() instanceof Trigger.Command it && it.discardsUpdates();
    if (!forced && !discards && accepted != null && accepted.digest() == loaded.files().digest()) {
      return new Discovery.Current(fingerprint); // not even a rollback makes the same text a change
    }
    Numbering usual = file.autoSerial() ? Numbering.AUTOMATIC : Numbering.AS_WRITTEN;
    Candidate.Origin origin =
        new Candidate.Loaded(fingerprint, forced ? Numbering.FORCED : usual, discards);
    return new Discovery.Found(
        new Candidate(loaded.zone(), null, "file " + file.path(), origin, first(loaded.warnings())),
        null);
  }

  private <T> CompletableFuture<T> offLoop(Callable<T> work) {
    return inquiry.cancellation().guard(tools.workers().offLoop(work));
  }

  private CompletableFuture<Void> delay(Duration time) {
    return inquiry.cancellation().guard(tools.workers().loop().delay(time));
  }

  private @Nullable FileSet accepted() {
    return inquiry.copy().zone() == null ? null : decode(inquiry.copy().saved().fingerprint());
  }

  private static List<String> first(List<Diagnostic> diagnostics) {
    return diagnostics.stream().limit(MAX_LISTED).map(Diagnostic::toString).toList();
  }

  private static @Nullable FileSet decode(byte @Nullable [] fingerprint) {
    try {
      FileSet files = fingerprint == null ? null : FileSet.decode(fingerprint);
      return files == null || files.stamps().isEmpty() ? null : files;
    } catch (IllegalArgumentException notLoadedFromAFileBefore) {
      return null;
    }
  }
}
