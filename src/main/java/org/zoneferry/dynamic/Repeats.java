package org.zoneferry.dynamic;

import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.Request;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Section;
import org.zoneferry.loop.Futures;
import org.zoneferry.replication.state.Outcome;

/**
 * Gives a request that a client sends again the answer of the first. Only prerequisites need this:
 * they fail once their own update has been made. For any thread.
 */
final class Repeats {
  private static final Duration KEPT = Duration.ofSeconds(10);
  private static final int MAX_KEPT = 8192;

  /** A client may sign the repeat afresh, so the digest ends before the signature. */
  private record Identity(InetAddress client, @Nullable Name key, ByteBuffer digest) {}

  private record Answer(Instant since, CompletableFuture<Outcome> outcome) {}

  private final InstantSource steadyClock;
  private final Map<Identity, Answer> answers = new LinkedHashMap<>();

  Repeats(InstantSource steadyClock) {
    this.steadyClock = steadyClock;
  }

  CompletableFuture<Outcome> once(Request request, Supplier<CompletableFuture<Outcome>> work) {
    if (request.message().count(Section.ANSWER) == 0) {
      return work.get();
    }
    Identity identity = new Identity(request.client(), request.key(), digest(request.message()));
    Answer mine = new Answer(steadyClock.instant(), new CompletableFuture<>());
    Answer first = firstOf(identity, mine);
    if (first == null) {
      work.get()
          .whenComplete(
              (outcome, failure) -> {
                if (failure != null) { // nothing was changed, so a repeat may try afresh
                  forget(identity);
                }
                Futures.settle(mine.outcome, outcome, failure);
              });
    }
    return requireNonNullElse(first, mine).outcome;
  }

  static ByteBuffer digest(Message message) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(message.bytes(), 0, message.unsignedLength());
      return ByteBuffer.wrap(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  private synchronized @Nullable Answer firstOf(Identity identity, Answer mine) {
    for (Iterator<Answer> oldest = answers.values().iterator(); oldest.hasNext(); oldest.remove()) {
      if (oldest.next().since.plus(KEPT).isAfter(mine.since) && answers.size() < MAX_KEPT) {
        break;
      }
    }
    return answers.putIfAbsent(identity, mine);
  }

  private synchronized void forget(Identity identity) {
    answers.remove(identity);
  }
}
