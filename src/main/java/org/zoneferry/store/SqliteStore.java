package org.zoneferry.store;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Zone;

/** The store, in one SQLite database in the state directory. */
public final class SqliteStore implements Store, AutoCloseable {
  /** Keeps each transaction short, so that a large zone delays no other. */
  private static final int PARTS_PER_TRANSACTION = 8;

  private final DatabaseFile file;
  private final CommitQueue queue;
  private final Executor workers;
  private final AddedZoneRows.Spare spare;
  private final SpareKeys spareKeys;

  /** A blob's number means something only in the database that gave it out. */
  private record Reserved(Blobs blobs, long blob) {}

  private interface Update {
    void run(Tables tables) throws SQLException, StoreException;
  }

  /** The transaction that makes a blob part of the state. */
  private interface Claim {
    void run(Tables tables, long blob) throws SQLException, StoreException;
  }

  private interface Decoder<S, T> {
    T decode(S stored) throws StoreException;
  }

  /** {@code workers} rebuild zones from their stored pieces. */
  public SqliteStore(StateDirectory directory, Executor workers) throws StoreException {
    this.workers = workers;
    file = new DatabaseFile(directory.databaseFile());
    queue = new CommitQueue(directory, file);
    spare = new AddedZoneRows.Spare(directory);
    spareKeys = new SpareKeys(directory);
  }

  @Override
  public CompletableFuture<Optional<SavedZone>> restore(Name zone) {
    return queue
        .submit(tables -> SavedZoneReader.read(tables, zone))
        .thenCompose(
            found ->
                found.isEmpty()
                    ? completedFuture(Optional.<SavedZone>empty())
                    : CompletableFuture.supplyAsync(() -> Optional.of(found.get().get()), workers))
        .thenApply(
            found -> {
              try {
                return spareKeys.mend(zone, found);
              } catch (StoreException e) {
                throw new CompletionException(e);
              }
            });
  }

  @Override
  public CompletableFuture<Void> publish(Commit commit) {
    Zone zone = commit.zone();
    Version version = commit.version();
    Delta delta = commit.delta();
    String key = Tables.key(zone.origin());
    List<byte[]> parts = delta == null ? zone.snapshot() : DeltaCodec.encode(delta);
    return writeBlob(
            parts,
            (tables, blob) -> {
              Versions versions = tables.versions();
              boolean follows = versions.makeWayFor(key, version.number());
              if (delta == null) {
                versions.add(key, version, null, 0);
                versions.addSnapshot(key, version.number(), blob, zone.size());
              } else {
                versions.add(key, version, blob, Blobs.octets(parts));
                if (!follows) { // the database was replaced since
                  versions.addSnapshot(
                      key, version.number(), tables.blobs().write(zone.snapshot()), zone.size());
                }
              }
              tables.states().save(key, commit.state());
              if (commit.updates() != null) {
                tables.updates().add(key, commit.updates());
              }
              if (!commit.keepsHold()) {
                tables.holds().delete(key);
              }
            })
        .thenRun(() -> spareKeys.keep(zone.origin(), commit.state()));
  }

  @Override
  public CompletableFuture<Void> saveUpdates(Name zone, UpdateLog log) {
    return update(tables -> tables.updates().add(Tables.key(zone), log));
  }

  @Override
  public CompletableFuture<Void> saveState(Name zone, SavedState state) {
    return update(tables -> tables.states().save(Tables.key(zone), state))
        .thenRun(() -> spareKeys.keep(zone, state));
  }

  @Override
  public CompletableFuture<Void> compact(Zone zone, long number) {
    return writeBlob(
        zone.snapshot(),
        (tables, blob) ->
            tables.versions().moveSnapshot(Tables.key(zone.origin()), number, blob, zone.size()));
  }

  @Override
  public CompletableFuture<Void> prune(Name zone, int maxVersions, long maxOctets) {
    return update(tables -> tables.versions().prune(Tables.key(zone), maxVersions, maxOctets));
  }

  @Override
  public CompletableFuture<List<Version>> history(Name zone) {
    return queue.submit(tables -> tables.versions().all(Tables.key(zone)));
  }

  @Override
  public CompletableFuture<Zone> version(Name zone, long number) {
    return read(
        tables -> tables.versions().recipe(Tables.key(zone), number),
        recipe -> recipe.rebuild(zone).zone());
  }

  @Override
  public CompletableFuture<List<Delta>> deltas(
      Name zone, Serial from, long number, int maxRecords, long maxHeap) {
    return read(
        tables -> tables.versions().chain(Tables.key(zone), from, number, maxRecords, maxHeap),
        chain -> {
          List<Delta> deltas = new ArrayList<>();
          for (List<byte[]> parts : chain) {
            deltas.add(DeltaCodec.decode(parts));
          }
          return deltas;
        });
  }

  @Override
  public CompletableFuture<Void> hold(Zone candidate, Hold hold) {
    return writeBlob(
        candidate.snapshot(),
        (tables, blob) -> tables.holds().save(Tables.key(candidate.origin()), hold, blob));
  }

  @Override
  public CompletableFuture<Zone> held(Name zone) {
    return read(
        tables -> tables.holds().pages(Tables.key(zone)), pages -> Zone.fromSnapshot(zone, pages));
  }

  @Override
  public CompletableFuture<Void> dropHold(Name zone) {
    return update(tables -> tables.holds().delete(Tables.key(zone)));
  }

  @Override
  public CompletableFuture<Set<Name>> zones() {
    return queue.submit(tables -> spareKeys.addTo(tables.states().zones()));
  }

  @Override
  public CompletableFuture<Map<Name, Ownership>> catalogMembers() {
    return queue.submit(tables -> tables.states().catalogMembers());
  }

  @Override
  public CompletableFuture<List<Name>> uncheckedSince(Instant time) {
    return queue.submit(tables -> tables.states().uncheckedSince(time));
  }

  @Override
  public CompletableFuture<Void> remove(Name zone) {
    String key = Tables.key(zone);
    return update(
        tables -> {
          tables.versions().deleteBefore(key, Long.MAX_VALUE);
          tables.holds().delete(key);
          tables.updates().delete(key);
          tables.states().delete(key);
        });
  }

  @Override
  public void onReset(Runnable action) {
    queue.onReset(action);
  }

  /** The settings of the zones that were added by command, by the zones' names as text. */
  public CompletableFuture<Map<String, String>> addedZones() {
    return read(
        tables -> tables.addedZones().all(),
        zones -> {
          spare.keep(zones);
          return zones;
        });
  }

  /** Saves an added zone's settings, which hold no line break, or deletes them if they are null. */
  public CompletableFuture<?> saveAddedZone(String zone, @Nullable String settings) {
    return update(
            tables -> {
              if (settings == null) {
                tables.addedZones().delete(zone);
              } else {
                tables.addedZones().save(zone, settings);
              }
            })
        .thenCompose(saved -> addedZones());
  }

  /** What is wrong with the storage as a whole, in words for the operator. */
  public @Nullable String fault() {
    return queue.fault();
  }

  /**
   * Copies the database to a new file beside it, which the caller deletes. A database that was lost
   * is copied only once it has the served zones again.
   */
  public synchronized Path backup(Collection<Name> served) throws StoreException {
    StoreException.await(update(tables -> {})); // it notices a database that has just been lost
    return Backup.of(file, queue.wasReset() ? served : List.of());
  }

  @Override
  public void close() {
    queue.close();
  }

  private CompletableFuture<Void> writeBlob(List<byte[]> parts, Claim claim) {
    if (parts.size() <= PARTS_PER_TRANSACTION) {
      return update(tables -> claim.run(tables, tables.blobs().write(parts)));
    }
    return queue
        .submit(tables -> new Reserved(tables.blobs(), tables.blobs().reserve()))
        .thenCompose(
            reserved ->
                writeFrom(0, reserved, parts, claim)
                    .whenComplete(
                        (done, failure) -> {
                          if (failure != null) {
                            update(
                                tables -> {
                                  if (tables.blobs().equals(reserved.blobs)) {
                                    tables.blobs().abandon(reserved.blob);
                                  }
                                });
                          }
                        }));
  }

  private CompletableFuture<Void> writeFrom(
      int from, Reserved reserved, List<byte[]> parts, Claim claim) {
    long blob = reserved.blob;
    int to = Math.min(from + PARTS_PER_TRANSACTION, parts.size());
    CompletableFuture<Void> step =
        update(
            tables -> {
              if (!tables.blobs().equals(reserved.blobs)) {
                throw new StoreException("the database was replaced while a zone was being saved");
              }
              tables.blobs().writeParts(blob, parts, from, to);
              if (to == parts.size()) {
                tables.blobs().claim(blob);
                claim.run(tables, blob);
              }
            });
    return to == parts.size()
        ? step
        : step.thenCompose(done -> writeFrom(to, reserved, parts, claim));
  }

  private CompletableFuture<Void> update(Update update) {
    return queue
        .submit(
            tables -> {
              update.run(tables);
              return true;
            })
        .thenAccept(done -> {});
  }

  private <S, T> CompletableFuture<T> read(CommitQueue.Work<S> work, Decoder<S, T> decoder) {
    return queue
        .submit(work)
        .thenApplyAsync(
            stored -> {
              try {
                return decoder.decode(stored);
              } catch (StoreException e) {
                throw new CompletionException(e);
              }
            },
            workers);
  }
}
