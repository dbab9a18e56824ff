package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.AnswerPolicy;
import org.zoneferry.answer.MessageTap;
import org.zoneferry.answer.RateLimiter;
import org.zoneferry.answer.Recursion;
import org.zoneferry.answer.ServerCookies;
import org.zoneferry.answer.ServerIdentity;
import org.zoneferry.config.ClientFilter;
import org.zoneferry.config.Config;
import org.zoneferry.config.Limits;

/** The configuration in force, for any thread, and what a reload could not change. */
final class LiveConfig {
  private final Config atStart;
  private final ServerCookies randomCookies = ServerCookies.random();
  private volatile Config config;
  private volatile AnswerPolicy policy;
  private volatile @Nullable String error;

  LiveConfig(Config config) {
    atStart = config;
    this.config = config;
    policy = policyOf(config);
  }

  void accept(Config next) {
    policy = policyOf(next).withTap(policy.tap()).withRecursion(policy.recursion());
    config = next;
    error = null;
  }

  void setRecursion(@Nullable Recursion recursion) {
    policy = policy.withRecursion(recursion);
  }

  void setTap(@Nullable MessageTap tap) {
    policy = policy.withTap(tap);
  }

  /** For a configuration that differs only in its zones. */
  void acceptZones(Config whole) {
    config = whole;
  }

  Config atStart() {
    return atStart;
  }

  void refuse(String why) {
    error = why;
  }

  Config config() {
    return config;
  }

  Limits limits() {
    return config.limits();
  }

  AnswerPolicy policy() {
    return policy;
  }

  /** Why the last reload was refused. */
  @Nullable String error() {
    return error;
  }

  /** The settings that differ from those the server is running with. */
  List<String> restartNeeded() {
    List<String> settings = new ArrayList<>();
    noteChange(settings, "listen", some -> Set.copyOf(some.listen()));
    noteChange(
        settings,
        "tls.listen",
        some -> some.tls() == null ? Set.of() : Set.copyOf(some.tls().listen()));
    noteChange(settings, "admin.listen", Config::adminListen);
    noteChange(settings, "state-dir", Config::stateDir);
    noteChange(settings, "workers", Config::workers);
    return settings;
  }

  private void noteChange(List<String> settings, String name, Function<Config, Object> value) {
    if (!value.apply(atStart).equals(value.apply(config))) {
      settings.add(name);
    }
  }

  private AnswerPolicy policyOf(Config next) {
    Config.RateLimit limit = next.rateLimit();
    return new AnswerPolicy(
        next.keys(),
        next.nsid() == null ? null : next.nsid().getBytes(UTF_8),
        next.cookieSecret() == null ? randomCookies : new ServerCookies(next.cookieSecret()),
        limit == null ? null : new RateLimiter(limit.responsesPerSecond(), limit.slip()),
        next.ignore().rules().isEmpty() ? null : new ClientFilter(next.ignore()),
        new ServerIdentity(next.identity().id(), next.identity().version()),
        null);
  }
}
