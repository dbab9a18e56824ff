package org.zoneferry.resolver;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.zoneferry.answer.ZoneAnswers;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Requester;
import org.zoneferry.resolver.cache.Link;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.iterate.Sieve;
import org.zoneferry.resolver.iterate.Told;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogSlot;

/** What this server's zones say, which outranks all else. For one thread. */
final class OwnZones {
  private final Catalog catalog;
  private final ZoneAnswers answers;

  OwnZones(Catalog catalog) {
    this.catalog = catalog;
    answers = new ZoneAnswers(catalog);
  }

  /** Null if no zone has the name. Without a {@code client}, the server itself is asking. */
  @Nullable Told ask(Question question, @Nullable Requester client) {
    CatalogSlot slot = enclosing(question.home());
    if (slot == null) {
      return null;
    }
    if (!(slot.entry() instanceof Catalog.Served served)) {
      return failure(
          client == null || slot.isVisibleTo(client)
              ? ((Catalog.Unavailable) slot.entry()).refusal()
              : Refusal.OUTSIDE_OUR_ZONES);
    }
    if (client != null && (served.confidential() || !slot.isVisibleTo(client))) {
      return failure(Refusal.OUTSIDE_OUR_ZONES);
    }
    try {
      Message response =
          new Message(answers.answer(served.zone(), question.toQuery().toWire(), client));
      Told told = new Sieve(question, RootData.name(slot.name().wire()), response).read(false);
      return told instanceof Told.Final found
          ? new Told.Final(found.link().with(Link.Trust.OWN))
          : told;
    } catch (IOException e) {
      return failure(Refusal.failure("the resolver cannot read our own " + question));
    }
  }

  /** No chain of trust leads through such a zone. */
  boolean isBelowUnsignedZone(Name name) {
    CatalogSlot slot = enclosing(name);
    return slot != null
        && slot.entry() instanceof Catalog.Served served
        && !served.zone().isSigned();
  }

  @Nullable Long serial(Name zone) {
    return catalog.get(org.zoneferry.dns.Name.copyOf(zone.toWire(), 0))
            instanceof Catalog.Served served
        ? served.zone().serial().value()
        : null;
  }

  private @Nullable CatalogSlot enclosing(Name name) {
    return catalog.enclosingSlot(name.toWire(), 0, name.length());
  }

  private static Told failure(Refusal why) {
    return new Told.Final(Link.failure(why));
  }
}
