package org.zoneferry.store;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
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
    queue = new CommitQueue(file);
  }

  @Override
  public CompletableFuture<Optional<SavedZone>> restore(Name zone) {
    return queue
        .submit(tables -> SavedZoneReader.read(tables, zone))
        .thenCompose(
            found ->
                found.isEmpty()
                    ? completedFuture(Optional.<SavedZone>empty())
                    : CompletableFuture.supplyAsync(() -> Optional.of(found.get().get()), workers));
  }

  @Override
  public CompletableFuture<Void> publish(
      Zone zone, Version version, @Nullable Delta delta, SavedState state) {
    String key = Tables.key(zone.origin());
    List<byte[]> parts = delta == null ? zone.snapshot() : DeltaCodec.encode(delta);
    return writeBlob(
        parts,
        (tables, blob) -> {
          Versions versions = tables.versions();
          if (delta == null) {
            versions.add(key, version, null, 0);
            versions.addSnapshot(key, version.number(), blob, zone.size());
          } else {
            versions.add(key, version, blob, Blobs.octets(parts));
            if (!versions.has(key, version.number() - 1)) { // the database was replaced since
              versions.addSnapshot(
                  key, version.number(), tables.blobs().write(zone.snapshot()), zone.size());
            }
          }
          tables.states().save(key, state);
          tables.holds().delete(key);
        });
  }

  @Override
  public CompletableFuture<Void> saveState(Name zone, SavedState state) {
    return update(tables -> tables.states().save(Tables.key(zone), state));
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
    return queue.submit(tables -> tables.states().zones());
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
          tables.states().delete(key);
        });
  }

  @Override
  public void onReset(Runnable action) {
    queue.onReset(action);
  }

  /** Copies the database to a new file beside it, which the caller deletes. */
  public synchronized Path backup() throws StoreException {
    return Backup.of(file);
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
        .submit(tables -> tables.blobs().reserve())
        .thenCompose(
            blob ->
                writeFrom(0, blob, parts, claim)
                    .whenComplete(
                        (done, failure) -> {
                          if (failure != null) {
                            update(tables -> tables.blobs().abandon(blob));
                          }
                        }));
  }

  private CompletableFuture<Void> writeFrom(int from, long blob, List<byte[]> parts, Claim claim) {
    int to = Math.min(from + PARTS_PER_TRANSACTION, parts.size());
    CompletableFuture<Void> step =
        update(
            tables -> {
              tables.blobs().writeParts(blob, parts, from, to);
              if (to == parts.size()) {
                tables.blobs().claim(blob);
                claim.run(tables, blob);
              }
            });
    return to == parts.size() ? step : step.thenCompose(done -> writeFrom(to, blob, parts, claim));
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
