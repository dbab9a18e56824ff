package org.zoneferry.resolver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DClass;
import org.xbill.DNS.EDNSOption;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.RRSIGRecord;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Resolver;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;
import org.xbill.DNS.TSIG;
import org.xbill.DNS.Type;
import org.xbill.DNS.dnssec.ValidatingResolver;
import org.zoneferry.dns.Refusal;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;

/**
 * Has dnsjava's validator judge links (RFC 4035 section 5), and fetches the keys that it asks for.
 */
final class LinkValidator {
  /** A zone that hashes more often counts as unsigned (RFC 9276 section 3.2). */
  private static final int MAX_NSEC3_ITERATIONS = 50;

  /** For one RRset, however many keys share a tag (CVE-2023-50387). */
  private static final int MAX_VERIFICATIONS = 8;

  private final ValidatingResolver validator = new ValidatingResolver(new Supply());
  private final Fetcher fetcher;

  LinkValidator(List<Record> anchors, Fetcher fetcher) {
    this.fetcher = fetcher;
    Properties limits = new Properties();
    limits.setProperty("dnsjava.dnssec.nsec3.iterations.512", String.valueOf(MAX_NSEC3_ITERATIONS));
    limits.setProperty("dnsjava.dnssec.max_validate_rrsigs", String.valueOf(MAX_VERIFICATIONS));
    String text = anchors.stream().map(anchor -> anchor + "\n").collect(Collectors.joining());
    try {
      validator.init(limits);
      validator.loadTrustAnchors(new ByteArrayInputStream(text.getBytes(UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException("dnsjava reads what it has printed", e);
    }
    validator.setAddReasonToAdditional(false);
  }

  CompletableFuture<Link> validate(Question question, Link link, Budget budget) {
    List<Record> answer = link.answerRecords();
    // An alias is judged as the answer to a question for it, and its target by itself.
    Record subject =
        answer.stream()
            .filter(record -> record.getType() != Type.RRSIG)
            .reduce((first, last) -> last)
            .orElse(null);
    Question judged =
        subject == null ? question : new Question(subject.getName(), subject.getType());
    Message response = link.toResponse(judged);
    if (!answer.isEmpty()) {
      response.getHeader().setRcode(Rcode.NOERROR);
    } else if (link.authority().isEmpty()) {
      // A bare denial will do only from an unsigned zone, which an unsigned record makes it find
      // out.
      response.addRecord(
          new SOARecord(question.home(), DClass.IN, 0, Name.root, Name.root, 0, 0, 0, 0, 0),
          Section.AUTHORITY);
    }
    Job job = new Job(response, budget);
    return validator
        .sendAsync(judged.toQuery(), job)
        .toCompletableFuture()
        .handle(
            (verdict, failure) -> {
              if (job.failure != null) {
                return job.failure;
              }
              return verdict == null
                  ? link.bogus(
                      new Refusal(
                          Rcode.SERVFAIL,
                          ExtendedErrorCodeOption.DNSSEC_BOGUS,
                          "the signatures or proofs are malformed"))
                  : judge(link, verdict);
            });
  }

  private static Link judge(Link link, Message verdict) {
    if (verdict.getRcode() == Rcode.SERVFAIL) {
      List<EDNSOption> errors =
          verdict.getOPT() == null
              ? List.of()
              : verdict.getOPT().getOptions(EDNSOption.Code.EDNS_EXTENDED_ERROR);
      return link.bogus(
          !errors.isEmpty() && errors.get(0) instanceof ExtendedErrorCodeOption error
              ? new Refusal(
                  Rcode.SERVFAIL,
                  error.getErrorCode(),
                  requireNonNullElse(error.getText(), "").lines().findFirst().orElse(""))
              : new Refusal(
                  Rcode.SERVFAIL, ExtendedErrorCodeOption.DNSSEC_BOGUS, "validation failed"));
    }
    if (!verdict.getHeader().getFlag(Flags.AD)) {
      return link.with(Link.Trust.INSECURE);
    }
    Link secure = link.with(Link.Trust.SECURE);
    for (Record record :
        Stream.concat(link.answerRecords().stream(), link.authorityRecords().stream()).toList()) {
      if (record instanceof RRSIGRecord signature) { // RFC 4035 section 5.3.3
        long left = Duration.between(Instant.now(), signature.getExpire()).toSeconds();
        secure = left < 0 ? secure : secure.lasting(Math.min(left, signature.getOrigTTL()));
      }
    }
    return secure;
  }

  /** One validation. It is an executor since that is all that dnsjava hands on with its queries. */
  private final class Job implements Executor {
    private final Budget budget;
    private @Nullable Message subject;
    private @Nullable Link failure;

    Job(Message subject, Budget budget) {
      this.subject = subject;
      this.budget = budget;
    }

    /** The first query is for the link itself, and the others are for keys. */
    CompletableFuture<Message> answer(Message query) {
      Message first = subject;
      subject = null;
      if (first != null) {
        return completedFuture(first);
      }
      Question question =
          new Question(query.getQuestion().getName(), query.getQuestion().getType());
      Link overdrawn = budget.spend();
      return (overdrawn != null
              ? completedFuture(overdrawn)
              : fetcher.fetch(question, null, budget))
          .thenCompose(
              link -> {
                if (link.faultFor(true) == null) {
                  return completedFuture(link.toResponse(question));
                }
                failure = link;
                return failedFuture(new IOException("no " + question));
              });
    }

    @Override
    public void execute(Runnable task) {
      task.run();
    }
  }

  /** Stands where dnsjava expects a server. */
  private static final class Supply implements Resolver {
    @Override
    public CompletionStage<Message> sendAsync(Message query, Executor job) {
      return ((Job) job).answer(query);
    }

    @Override
    public void setPort(int port) {}

    @Override
    public void setTCP(boolean tcp) {}

    @Override
    public void setIgnoreTruncation(boolean ignore) {}

    @Override
    public void setEDNS(int version, int size, int flags, List<EDNSOption> options) {}

    @Override
    public void setTSIGKey(TSIG key) {}

    @Override
    public void setTimeout(Duration timeout) {}
  }
}
