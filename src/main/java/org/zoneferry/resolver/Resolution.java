package org.zoneferry.resolver;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Name;
import org.xbill.DNS.Type;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Requester;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.LinkChain;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.iterate.Terrain;

/**
 * Answers whole questions: it follows aliases from link to link, and validates each. For the loop's
 * thread.
 */
final class Resolution {
  private final Terrain terrain;
  private final OwnZones own;
  private final Fetcher fetcher;
  private final SharedLookups validating = new SharedLookups();
  private LinkValidator validator;

  Resolution(Terrain terrain, OwnZones own, Upstream upstream, boolean specialNames) {
    this.terrain = terrain;
    this.own = own;
    fetcher = new Fetcher(terrain, own, upstream, specialNames);
    validator = new LinkValidator(terrain.anchors(), fetcher);
  }

  Fetcher fetcher() {
    return fetcher;
  }

  /** The validator keeps the keys that it has proven in a cache of its own. */
  void forgetKeys() {
    validator = new LinkValidator(terrain.anchors(), fetcher);
  }

  /** The links of the answer, of which only the last can have a fault that the client must see. */
  CompletableFuture<List<Link>> resolve(
      Question question, @Nullable Requester client, boolean checkingDisabled, Budget budget) {
    return new Walk(client, checkingDisabled, budget).from(question);
  }

  private CompletableFuture<Link> check(Question question, Link link, Budget budget) {
    if (link.trust() != Link.Trust.UNCHECKED) {
      return completedFuture(link);
    }
    boolean provable =
        terrain.validates(question.home())
            && question.type() != Type.RRSIG
            && !own.isBelowUnsignedZone(question.home());
    return validating.share(
        question,
        () ->
            (provable
                    ? validator.validate(question, link, budget)
                    : completedFuture(link.with(Link.Trust.INSECURE)))
                .thenApply(
                    checked -> {
                      if (checked.faultFor(true) == null) {
                        terrain.cache().put(question, checked);
                      }
                      return checked;
                    }));
  }

  private final class Walk {
    private final List<Link> links = new ArrayList<>();
    private final Set<Name> seen = new HashSet<>();
    private final @Nullable Requester client;
    private final boolean checkingDisabled;
    private final Budget budget;

    Walk(@Nullable Requester client, boolean checkingDisabled, Budget budget) {
      this.client = client;
      this.checkingDisabled = checkingDisabled;
      this.budget = budget;
    }

    CompletableFuture<List<Link>> from(Question question) {
      if (!seen.add(question.name()) || links.size() == LinkChain.MAX_LINKS) {
        String why =
            links.size() == LinkChain.MAX_LINKS ? "there are too many aliases" : "the aliases loop";
        return completedFuture(
            List.of(Link.failure(Refusal.failure(why + " at " + question.name()))));
      }
      return fetcher
          .fetch(question, client, budget)
          .thenCompose(
              link -> checkingDisabled ? completedFuture(link) : check(question, link, budget))
          .thenCompose(
              link -> {
                links.add(link);
                byte[] target = link.target();
                return target == null || link.faultFor(checkingDisabled) != null
                    ? completedFuture(links)
                    : from(new Question(RootData.name(target), question.type()));
              });
    }
  }
}
