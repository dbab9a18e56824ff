package org.zoneferry.custody;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.config.SignSettings;
import org.zoneferry.dns.Name;
import org.zoneferry.loop.Futures;
import org.zoneferry.loop.Workers;
import org.zoneferry.net.PeerClient;
import org.zoneferry.replication.Replicator;
import org.zoneferry.replication.ZoneCommands;
import org.zoneferry.replication.publish.Candidate;
import org.zoneferry.replication.state.Outcome;
import org.zoneferry.replication.state.Remarks;
import org.zoneferry.replication.state.ZoneState;
import org.zoneferry.replication.status.ZoneStatus;
import org.zoneferry.sign.ZoneSigner;
import org.zoneferry.sign.crypto.SigningException;
import org.zoneferry.sign.keys.Evidence;
import org.zoneferry.sign.keys.KeySteps;
import org.zoneferry.sign.keys.Keychain;
import org.zoneferry.sign.keys.Outlook;
import org.zoneferry.sign.keys.Rollovers;
import org.zoneferry.zone.Zone;

/**
 * Renews signatures and takes key steps, when a zone's alarm or an operator asks. Any thread may.
 */
public final class Custodian {
  private static final Logger LOG = LoggerFactory.getLogger(Custodian.class);

  private final Replicator replicator;
  private final ZoneCommands commands;
  private final Workers workers;
  private final Witnesses witnesses;
  private final Consumer<ZoneStatus> dsChanged;

  /** The zones with a look under way. It belongs to the loop. */
  private final Set<Name> busy = new HashSet<>();

  private interface KeyChange {
    Keychain apply(Keychain keys, ZoneState state, Instant now);
  }

  /** {@code dsChanged} is told when the parent should change a zone's DS. */
  public Custodian(
      Replicator replicator,
      Workers workers,
      PeerClient peers,
      ParentServers parents,
      Consumer<ZoneStatus> dsChanged) {
    this.replicator = replicator;
    this.workers = workers;
    this.dsChanged = dsChanged;
    commands = new ZoneCommands(replicator);
    witnesses = new Witnesses(commands, peers, parents, workers.loop());
  }

  public void attend(Name zone) {
    workers.loop().execute(() -> look(zone));
  }

  public CompletableFuture<Outcome> rollOver(Name zone, boolean ksk) {
    return command(
        zone,
        (keys, state, now) -> Rollovers.start(keys, ksk, now),
        "the rollover has started: the keys command shows its steps");
  }

  public CompletableFuture<Outcome> unsign(Name zone) {
    return command(
        zone,
        (keys, state, now) -> Rollovers.unsign(keys, now),
        "is going insecure: have the parent delete the DS. The signatures stay until that has left all caches");
  }

  public CompletableFuture<Outcome> parentSeen(Name zone) {
    return command(
        zone,
        (keys, state, now) -> Rollovers.parentSeen(keys, now),
        "noted what the parent has; the keys command shows what is still awaited");
  }

  private CompletableFuture<Outcome> command(Name zone, KeyChange change, String success) {
    return publish(zone, change)
        .thenApply(
            outcome -> {
              attend(zone);
              return outcome instanceof Outcome.Failed ? outcome : new Outcome.Done(success);
            });
  }

  private void look(Name zone) {
    ZoneState state = replicator.table().of(zone).map(ZoneStatus::zone).orElse(null);
    Keychain asked = state == null ? null : state.copy().keys();
    if (state == null || asked == null || !busy.add(zone)) {
      return;
    }
    SignSettings set = state.config().settings().sign();
    witnesses
        .ask(zone, asked, asked.under(set))
        .thenCompose(
            evidence ->
                publish(
                        zone,
                        (keys, latest, now) ->
                            keys.isAtStepOf(asked)
                                ? KeySteps.advance(
                                    keys, zone, latest.config().settings().sign(), evidence, now)
                                : keys)
                    .exceptionally(
                        failure ->
                            new Outcome.Failed(String.valueOf(Futures.cause(failure).getMessage())))
                    .thenCompose(
                        outcome ->
                            commands.remark(
                                zone, latest -> report(latest, asked, set, evidence, outcome))))
        .whenCompleteAsync((done, failure) -> busy.remove(zone), workers.loop());
  }

  private Remarks report(
      ZoneState state,
      Keychain asked,
      @Nullable SignSettings set,
      Evidence evidence,
      Outcome outcome) {
    Keychain keys = requireNonNull(state.copy().keys());
    if (!keys.isAtStepOf(asked)) {
      workers.loop().after(Duration.ZERO, () -> attend(state.name()));
      return state.remarks();
    }
    String fault = outcome instanceof Outcome.Failed ? outcome.message() : null;
    Outlook outlook =
        Outlook.of(keys, state.name(), set, evidence, fault, replicator.now().settled());
    Outlook last = state.remarks().outlook();
    outlook.alarms().stream()
        .filter(alarm -> last == null || !last.alarms().contains(alarm))
        .forEach(alarm -> LOG.error("{} {}", state.name(), alarm));
    return state.remarks().with(outlook);
  }

  private CompletableFuture<Outcome> publish(Name zone, KeyChange change) {
    AtomicReference<Keychain> before = new AtomicReference<>();
    return commands
        .edit(
            zone,
            state ->
                workers.offLoop(
                    () -> {
                      Keychain keys = state.copy().keys();
                      if (keys == null || !state.copy().hasKeys() || state.copy().zone() == null) {
                        throw new SigningException(
                            "this server does not sign the zone, or has not yet: see sign, and the zone's status");
                      }
                      before.set(keys);
                      return Optional.of(
                          candidate(
                              state, keys, change.apply(keys, state, replicator.now().settled())));
                    }))
        .thenApply(
            outcome -> {
              replicator
                  .table()
                  .of(zone)
                  .filter(
                      status ->
                          asksAnewOfParent(
                              requireNonNull(before.get()), status.zone().copy().keys()))
                  .ifPresent(dsChanged);
              return outcome;
            })
        .exceptionallyCompose(
            failure ->
                Futures.cause(failure) instanceof SigningException refusal
                    ? completedFuture(new Outcome.Failed(requireNonNull(refusal.getMessage())))
                    : failedFuture(failure));
  }

  private static boolean asksAnewOfParent(Keychain before, @Nullable Keychain after) {
    return after != null && !before.those(before::isOffered).equals(after.those(after::isOffered));
  }

  /** Signatures are due by their age, or if the clock has gone back to before they were made. */
  private Candidate candidate(ZoneState state, Keychain keys, Keychain next) {
    Instant now = replicator.now().wall();
    Instant expiry = state.remarks().signaturesExpire();
    SignSettings settings = keys.under(state.config().settings().sign());
    Zone zone = requireNonNull(state.copy().zone());
    boolean renews =
        (expiry != null && !now.isBefore(Outlook.renewalOf(expiry, settings)))
            || ZoneSigner.isAhead(zone, now);
    String source =
        next.step() != keys.step()
            ? "key step: " + next.step().label()
            : renews ? "renewal of signatures" : "change of settings";
    return Candidate.resigned(zone, next, renews, source);
  }
}
