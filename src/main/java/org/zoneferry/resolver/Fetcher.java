package org.zoneferry.resolver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.config.Addresses;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Requester;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.iterate.Iteration;
import org.zoneferry.resolver.iterate.Terrain;
import org.zoneferry.resolver.iterate.Told;

/**
 * Finds links, unvalidated: it carries out the steps of {@link Iteration}s. For the loop's thread.
 */
final class Fetcher {
  /** How many lookups of servers' addresses may wait for each other. */
  private static final int MAX_DEPTH = 5;

  private static final int MAX_HOST_ALIASES = 3;

  private static final Link CROWDED =
      Link.failure(Refusal.failure("too many lookups are waiting for the same zone"));

  private final Terrain terrain;
  private final OwnZones own;
  private final Upstream upstream;
  private final boolean specialNames;
  private final SharedLookups running = new SharedLookups();

  Fetcher(Terrain terrain, OwnZones own, Upstream upstream, boolean specialNames) {
    this.terrain = terrain;
    this.own = own;
    this.upstream = upstream;
    this.specialNames = specialNames;
  }

  /** Without a {@code client}, the server itself is asking. */
  CompletableFuture<Link> fetch(Question question, @Nullable Requester client, Budget budget) {
    Told told = own.ask(question, client);
    Link known = known(question, told);
    if (known != null) {
      return completedFuture(known);
    }
    return running.share(
        question,
        () -> {
          // A question that came with little budget left says nothing about this name, nor does one
          // that found no socket.
          boolean fair = budget.isUntouched();
          return iterate(question, told, budget, List.of())
              .thenApply(
                  link -> {
                    if (link.fault() == null
                        || (!link.equals(CROWDED) && (fair || !budget.isSpent()))) {
                      terrain.cache().put(question, link);
                    }
                    return link;
                  });
        });
  }

  /** Ends in the parent's referral to a zone, or in what was said instead. */
  CompletableFuture<Iteration.Step> delegation(Name zone, Budget budget) {
    Iteration iteration = new Iteration(new Question(zone, Type.NS), terrain, null, true);
    return run(iteration, iteration.start(), budget, List.of());
  }

  private @Nullable Link known(Question question, @Nullable Told told) {
    if (told instanceof Told.Final found) {
      return found.link();
    }
    Link cached = terrain.cache().link(question);
    if (cached != null
        || told != null
        || !specialNames
        || terrain.isForwardedByName(question.name())) {
      return cached;
    }
    return SpecialNames.answer(question);
  }

  private CompletableFuture<Link> iterate(
      Question question, @Nullable Told told, Budget budget, List<Question> waiting) {
    Iteration iteration =
        new Iteration(
            question,
            terrain,
            told instanceof Told.Referral referral ? referral.cut() : null,
            false);
    return run(iteration, iteration.start(), budget, waiting)
        .thenApply(end -> ((Iteration.Done) end).link());
  }

  private CompletableFuture<Iteration.Step> run(
      Iteration iteration, Iteration.Step step, Budget budget, List<Question> waiting) {
    if (step instanceof Iteration.Done || step instanceof Iteration.Delegated) {
      return completedFuture(step);
    }
    Link overdrawn = budget.spend();
    if (overdrawn != null) {
      return completedFuture(new Iteration.Done(overdrawn));
    }
    CompletableFuture<Iteration.Step> next =
        step instanceof Iteration.Ask ask
            ? send(iteration, ask, budget)
            : addresses(((Iteration.Find) step).address(), budget, waiting, 0)
                .thenApply(iteration::found);
    return next.thenCompose(following -> run(iteration, following, budget, waiting));
  }

  private CompletableFuture<Iteration.Step> send(
      Iteration iteration, Iteration.Ask ask, Budget budget) {
    Name zone = iteration.zone();
    if (!upstream.shares().take(zone)) {
      return completedFuture(new Iteration.Done(CROWDED));
    }
    return upstream
        .ask(ask.server(), ask.query(), ask.tcp(), budget.atMost(ask.patience()))
        .thenApply(
            heard -> {
              upstream.shares().giveBack(zone);
              budget.note(() -> describe(ask, heard));
              Message response = heard.response();
              return response == null
                  ? iteration.unanswered(ask, heard.why(), heard.silent())
                  : iteration.answered(ask, response, heard.time());
            });
  }

  /** These lookups are not shared, since two that needed each other would wait for ever. */
  private CompletableFuture<List<InetAddress>> addresses(
      Question host, Budget budget, List<Question> waiting, int aliases) {
    if (waiting.size() >= MAX_DEPTH
        || aliases > MAX_HOST_ALIASES
        || waiting.stream().anyMatch(other -> other.name().equals(host.name()))) {
      return completedFuture(List.of());
    }
    Told told = own.ask(host, null);
    Link known = known(host, told);
    CompletableFuture<Link> found =
        known != null
            ? completedFuture(known)
            : iterate(host, told, budget, Stream.concat(waiting.stream(), Stream.of(host)).toList())
                .thenApply(
                    link -> {
                      if (link.fault() == null && terrain.cache().link(host) == null) {
                        terrain.cache().put(host, link);
                      }
                      return link;
                    });
    return found.thenCompose(
        link -> {
          byte[] target = link.target();
          return target == null
              ? completedFuture(link.addresses())
              : addresses(
                  new Question(RootData.name(target), host.type()), budget, waiting, aliases + 1);
        });
  }

  private static String describe(Iteration.Ask ask, Upstream.Heard heard) {
    Record asked = ask.query().getQuestion();
    Message response = heard.response();
    String outcome = heard.why();
    if (response != null) {
      outcome =
          response.getSection(Section.AUTHORITY).stream()
              .filter(
                  record -> record.getType() == Type.NS && !response.getHeader().getFlag(Flags.AA))
              .map(record -> "refers to " + record.getName())
              .findFirst()
              .orElse(
                  response.getHeader().getFlag(Flags.TC)
                      ? "truncated"
                      : Rcode.string(response.getRcode()));
    }
    return String.format(
        Locale.ROOT,
        "%s over %s, %s: %s (%d ms)",
        Addresses.format(ask.server().getAddress()),
        ask.tcp() ? "TCP" : "UDP",
        new Question(asked.getName(), asked.getType()),
        outcome,
        heard.time().toMillis());
  }
}
