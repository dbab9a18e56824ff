package org.zoneferry.replication;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.Limits;
import org.zoneferry.config.ZoneSource;
import org.zoneferry.store.Hold;
import org.zoneferry.zonefile.Diagnostic;
import org.zoneferry.zonefile.FileSet;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.Reading;

/** One look at a primary zone's master file. */
final class FileLoad {
  private static final Logger LOG = LoggerFactory.getLogger(FileLoad.class);

  /** How long a file must have been left alone to count as whole. */
  private static final Duration QUIET_WHEN_FOUND = Duration.ofSeconds(1);

  private static final Duration QUIET_WHEN_TOLD = Duration.ofMillis(500);
  private static final int MAX_ATTEMPTS = 5;
  private static final int MAX_LISTED = 10;

  private final Replica replica;
  private final Environment env;
  private final ZoneSource.File source;
  private final Trigger trigger;
  private final Duration quiet;

  FileLoad(Replica replica, ZoneSource.File source, Trigger trigger) {
    this.replica = replica;
    this.source = source;
    this.trigger = trigger;
    env = replica.env();
    quiet =
        trigger instanceof Trigger.Routine routine && !routine.startUp()
            ? QUIET_WHEN_FOUND
            : QUIET_WHEN_TOLD;
  }

  CompletableFuture<Outcome> run() {
    Hold hold = replica.hold();
    FileSet known = hold != null ? decode(hold.fingerprint()) : accepted();
    if (known == null
        || trigger instanceof Trigger.Command
        || !known.stamps().get(0).path().equals(source.path())) {
      return read(1);
    }
    return env.offLoop(known::changedOnDisk)
        .thenCompose(
            changed -> changed ? read(1) : completedFuture(LocalVersion.asBefore(replica, hold)));
  }

  private CompletableFuture<Outcome> read(int attempt) {
    Limits limits = env.limits().get();
    MasterFile.Options options =
        new MasterFile.Options(env.sizeLimit(), limits.includeDepth(), limits.generateRange());
    return env.offLoop(() -> MasterFile.read(source.path(), replica.name(), options))
        .thenCompose(
            reading ->
                isSettled(reading)
                    .thenCompose(
                        settled -> {
                          replica.checkOpen();
                          if (settled) {
                            return reading instanceof Reading.Loaded loaded
                                ? propose(loaded)
                                : completedFuture(reject((Reading.Rejected) reading));
                          }
                          return attempt < MAX_ATTEMPTS
                              ? read(attempt + 1)
                              : completedFuture(
                                  new Outcome.Failed(
                                      source.path()
                                          + " is still being written: write it under another name and rename it into place"));
                        }));
  }

  /** A file that was written just now may be half of one, even if it parses. */
  private CompletableFuture<Boolean> isSettled(Reading reading) {
    if (reading instanceof Reading.Unsettled) {
      return env.delay(quiet).thenApply(waited -> false);
    }
    FileSet files =
        reading instanceof Reading.Loaded loaded
            ? loaded.files()
            : ((Reading.Rejected) reading).files();
    Duration age = Duration.between(files.lastModified(), env.now());
    if (age.abs().compareTo(quiet) >= 0) {
      return completedFuture(true);
    }
    return env.delay(quiet.minus(age))
        .thenCompose(waited -> env.offLoop(() -> !files.changedOnDisk()));
  }

  private CompletableFuture<Outcome> propose(Reading.Loaded loaded) {
    boolean force = trigger instanceof Trigger.Command command && command.force();
    byte[] fingerprint = loaded.files().encode();
    FileSet accepted = accepted();
    if (!force && accepted != null && accepted.digest() == loaded.files().digest()) {
      // Not even a rollback since then makes the same text a change.
      return completedFuture(LocalVersion.accept(replica, fingerprint));
    }
    List<String> warnings =
        loaded.warnings().stream().limit(MAX_LISTED).map(Diagnostic::toString).toList();
    LocalVersion.Numbering numbering =
        force
            ? LocalVersion.Numbering.FORCED
            : source.autoSerial()
                ? LocalVersion.Numbering.AUTOMATIC
                : LocalVersion.Numbering.AS_WRITTEN;
    return LocalVersion.propose(
        replica,
        new Candidate(
            loaded.zone(),
            null,
            "file " + source.path(),
            new Candidate.Loaded(fingerprint),
            warnings),
        numbering);
  }

  private Outcome reject(Reading.Rejected rejected) {
    List<Diagnostic> errors = rejected.errors();
    String listed =
        errors.stream()
            .limit(MAX_LISTED)
            .map(Diagnostic::toString)
            .collect(Collectors.joining("; "));
    String more =
        errors.size() > MAX_LISTED
            ? "; and " + (errors.size() - MAX_LISTED) + " more, which check-zone lists"
            : "";
    return new Outcome.Failed(listed + more);
  }

  private @Nullable FileSet accepted() {
    return replica.zone() == null ? null : decode(replica.saved().fingerprint());
  }

  private @Nullable FileSet decode(byte @Nullable [] fingerprint) {
    try {
      FileSet files = fingerprint == null ? null : FileSet.decode(fingerprint);
      return files == null || files.stamps().isEmpty() ? null : files;
    } catch (IllegalArgumentException e) {
      LOG.debug("{} was not loaded from a file before", replica.name());
      return null;
    }
  }
}
