package org.zoneferry.resolver.iterate;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.ExtendedErrorCodeOption;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.config.Addresses;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.cache.ZoneCut;

/**
 * The search for one {@link Link}. Each method takes what has happened and returns the next {@link
 * Step}, which the caller carries out and pays for.
 */
public final class Iteration {
  /** RFC 9156 section 2.3. */
  private static final int SINGLE_LABEL_STEPS = 4;

  private static final int MAX_MINIMISED_STEPS = 10;
  private static final Duration TCP_PATIENCE = Duration.ofSeconds(4);
  private static final String NO_ADDRESS = "none has an address that may be asked";
  private static final Question PRIMING = new Question(Name.root, Type.NS);

  private final Question question;
  private final Terrain terrain;
  private final boolean parentSide;
  private ZoneCut cut;
  private ServerList servers;
  private Mode mode = Mode.MINIMISED;
  private int labels;
  private int minimisedSteps;
  private boolean rebuffed;
  private String trouble = NO_ADDRESS;

  private enum Mode {
    /** Asking the hints who serves the root (RFC 8109). */
    PRIMING,
    /** Showing each server only as much of the name as it needs. */
    MINIMISED,
    WHOLE_NAME,
    FORWARDING
  }

  /** What to do next. */
  public sealed interface Step {}

  /** Send a query, and then call {@link #answered} or {@link #unanswered}. */
  public record Ask(InetSocketAddress server, Message query, boolean tcp, Duration patience)
      implements Step {}

  /** Look up a server's address, and then call {@link #found}. */
  public record Find(Question address) implements Step {}

  /** The end. */
  public record Done(Link link) implements Step {}

  /** The end of a search for the parent's side of a delegation. */
  public record Delegated(ZoneCut cut) implements Step {}

  /**
   * @param floor a delegation in one of our own zones, above which nobody is asked
   * @param parentSide whether to stop at the referral to the question's name
   */
  public Iteration(
      Question question, Terrain terrain, @Nullable ZoneCut floor, boolean parentSide) {
    this.question = question;
    this.terrain = terrain;
    this.parentSide = parentSide;
    Name home = parentSide ? question.parent() : question.home();
    Name forwarded = terrain.forwardedDomain(home);
    ZoneCut known = terrain.closestCut(home);
    if (floor != null && (known == null || known.zone().labels() <= floor.zone().labels())) {
      known = floor;
    }
    if (forwarded != null && (floor == null || forwarded.subdomain(floor.zone()))) {
      mode = Mode.FORWARDING;
      cut = new ZoneCut(forwarded, List.of(), 0);
      servers =
          new ServerList(
              requireNonNull(terrain.forwarders().get(forwarded)), List.of(), terrain.roundTrips());
    } else {
      mode = known == null ? Mode.PRIMING : Mode.MINIMISED;
      cut = known == null ? terrain.hints() : known;
      servers = serversOf(cut);
      labels = cut.zone().labels();
      reveal();
    }
  }

  /** The zone whose servers are being asked. */
  public Name zone() {
    return cut.zone();
  }

  public Step start() {
    return next();
  }

  public Step found(List<InetAddress> addresses) {
    servers.add(terrain.usable(addresses));
    return next();
  }

  /** {@code silent} is whether time ran out, so that another try may succeed. */
  public Step unanswered(Ask ask, String why, boolean silent) {
    terrain.roundTrips().failed(ask.server);
    trouble = Addresses.format(ask.server.getAddress()) + " " + why;
    if (!silent || ask.tcp) {
      servers.drop(ask.server);
    }
    return next();
  }

  /** The caller has matched the response's source, ID and question with the query's. */
  public Step answered(Ask ask, Message response, Duration time) {
    if (response.getHeader().getFlag(Flags.TC)) {
      return ask.tcp
          ? unanswered(ask, "truncates over TCP", false)
          : new Ask(ask.server, ask.query, true, TCP_PATIENCE);
    }
    if (response.getRcode() == Rcode.FORMERR
        && response.getOPT() == null
        && ask.query.getOPT() != null) {
      return new Ask(
          ask.server, flagged(asked().toPlainQuery()), ask.tcp, ask.patience); // RFC 6891 section 7
    }
    Sieve sieve = new Sieve(asked(), cut.zone(), response);
    Told told = sieve.read(mode == Mode.FORWARDING);
    if (told instanceof Told.Lame lame) {
      rebuffed = true;
      return unanswered(ask, lame.why(), false);
    }
    terrain.roundTrips().answered(ask.server, time);
    servers.served(ask.server);
    if (mode == Mode.PRIMING) {
      ZoneCut root = sieve.cut(Section.ANSWER, Name.root);
      return descend(root.hasGlue() ? root : terrain.hints());
    }
    if (told instanceof Told.Referral referral) {
      return referred(referral.cut());
    }
    Link link = ((Told.Final) told).link();
    if (asked().equals(question)) {
      ZoneCut own = sieve.cut(Section.ANSWER, question.name());
      return parentSide && !own.hosts().isEmpty() ? new Delegated(own) : new Done(link);
    }
    if (link.rcode() == Rcode.NOERROR) {
      reveal();
    } else {
      mode = Mode.WHOLE_NAME; // some servers deny a name that has only descendants
    }
    return next();
  }

  private Step referred(ZoneCut below) {
    if (below.zone().equals(question.name()) && parentSide) {
      return new Delegated(below);
    }
    if (below.zone().equals(question.name()) && question.type() == Type.DS) {
      return new Done(
          Link.of(Rcode.NOERROR, List.of(), List.of(), null)); // a parent without DNSSEC
    }
    return descend(below);
  }

  private Step descend(ZoneCut below) {
    terrain.cache().put(below);
    mode = Mode.MINIMISED;
    enter(below);
    return next();
  }

  private void enter(ZoneCut zone) {
    cut = zone;
    servers = serversOf(zone);
    labels = zone.zone().labels();
    rebuffed = false;
    trouble = NO_ADDRESS;
    reveal();
  }

  private ServerList serversOf(ZoneCut zone) {
    List<InetSocketAddress> addresses = new ArrayList<>();
    List<Name> glueless = new ArrayList<>();
    for (ZoneCut.Host host : zone.hosts()) {
      List<InetAddress> known = terrain.addressesOf(host);
      addresses.addAll(terrain.usable(known));
      if (known.isEmpty() && mode != Mode.PRIMING) {
        glueless.add(host.name());
      }
    }
    return new ServerList(addresses, glueless, terrain.roundTrips());
  }

  private void reveal() {
    int hidden = question.name().labels() - labels;
    int stepsLeft = Math.max(1, MAX_MINIMISED_STEPS - minimisedSteps);
    labels += minimisedSteps++ < SINGLE_LABEL_STEPS ? 1 : Math.max(1, hidden / stepsLeft);
  }

  private Question asked() {
    int hidden = question.name().labels() - labels;
    if (mode == Mode.PRIMING) {
      return PRIMING;
    }
    return mode == Mode.MINIMISED && hidden > 0
        ? new Question(new Name(question.name(), hidden), Type.A)
        : question;
  }

  private Step next() {
    Question lookup = servers.nextLookup();
    if (lookup != null) {
      return new Find(lookup);
    }
    InetSocketAddress server = servers.next();
    if (server != null) {
      return new Ask(
          server, flagged(asked().toQuery()), false, terrain.roundTrips().patience(server));
    }
    if (rebuffed && !asked().equals(question)) { // they may take the real question
      mode = Mode.WHOLE_NAME;
      enter(cut);
      return next();
    }
    return new Done(
        Link.failure(
            ExtendedErrorCodeOption.NO_REACHABLE_AUTHORITY,
            "no server of " + cut.zone() + " answers: " + trouble));
  }

  /** A forwarder is to pass on what it thinks bogus, for us to judge (RFC 6840 section 5.9). */
  private Message flagged(Message query) {
    if (mode == Mode.FORWARDING) {
      query.getHeader().setFlag(Flags.RD);
      if (terrain.validates(cut.zone())) {
        query.getHeader().setFlag(Flags.CD);
      }
    }
    return query;
  }
}
