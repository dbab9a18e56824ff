package org.zoneferry.resolver.cache;

import java.util.List;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;
import org.zoneferry.zone.Catalog;

/** The links that answer one question, on their way into a response. One thread reuses it. */
public final class LinkChain {
  /** Aliases, and the link that ends them. */
  public static final int MAX_LINKS = 17;

  private final Link[] links = new Link[MAX_LINKS];
  private final long[] ttls = new long[MAX_LINKS];
  private final CacheKey probe = new CacheKey();
  private int size;

  public static LinkChain of(List<Link> links) {
    LinkChain chain = new LinkChain();
    links.forEach(link -> chain.add(link, link.ttl()));
    return chain;
  }

  /** Whether the cache has the whole answer. It has none for an alias into one of our zones. */
  public boolean gather(RecordCache cache, Catalog catalog, Message query) {
    long now = cache.now();
    boolean unchecked = query.has(Header.CD);
    byte[] name = query.bytes();
    int at = Header.LENGTH;
    int length = query.nameLength();
    size = 0;
    while (size < MAX_LINKS) {
      RecordCache.Held held = cache.find(probe, name, at, length, query.type(), now);
      if (held == null
          || !(held.learnt() instanceof Link link)
          || (link.trust() == Link.Trust.UNCHECKED && !unchecked)) {
        return false;
      }
      add(link, held.secondsLeft(now));
      byte[] target = link.target();
      if (target == null || link.faultFor(unchecked) != null) {
        return true;
      }
      if (catalog.enclosingSlot(target, 0, target.length) != null) {
        return false;
      }
      name = target;
      at = 0;
      length = target.length;
    }
    return false;
  }

  /** Writes the response, and finishes it. */
  public void answer(Reply reply) {
    Message query = reply.request();
    Link last = links[size - 1];
    Refusal fault = last.faultFor(query.has(Header.CD));
    if (fault != null) {
      reply.refuse(fault);
      return;
    }
    MessageWriter writer = reply.writer();
    boolean proven = true;
    for (int i = 0; i < size; i++) {
      write(links[i].answer(), ttls[i], query.type(), reply);
      proven &= links[i].trust() == Link.Trust.SECURE;
    }
    boolean fits = writer.commit(Section.ANSWER);
    for (int i = 0; i < size; i++) {
      write(links[i].authority(), ttls[i], Type.SOA, reply);
    }
    if (!writer.commit(Section.AUTHORITY) || !fits) {
      reply.truncate();
    }
    if (proven && (query.dnssecOk() || query.has(Header.AD))) { // RFC 6840 section 5.8
      writer.setFlag(Header.AD);
    }
    if (links[0].trust() == Link.Trust.OWN) {
      writer.setFlag(Header.AA);
    }
    reply.finish(last.rcode());
  }

  private void add(Link link, long ttl) {
    links[size] = link;
    ttls[size++] = ttl;
  }

  /**
   * Without DO, DNSSEC's records go only to a client that asks for them (RFC 4035 section 3.2.1).
   */
  private static void write(List<byte[]> records, long ttl, int wanted, Reply reply) {
    Message query = reply.request();
    for (int i = 0; i < records.size(); i++) {
      byte[] record = records.get(i);
      int length = WireNames.length(record, 0);
      int type = Octets.u16(record, length);
      boolean dnssec = type == Type.RRSIG || type == Type.NSEC || type == Type.NSEC3;
      if (!dnssec || type == wanted || query.dnssecOk()) {
        boolean asked =
            length > 1
                && length == query.nameLength()
                && WireNames.equal(record, 0, query.bytes(), Header.LENGTH, length);
        reply
            .writer()
            .writeOwner(record, 0, length, asked ? Header.LENGTH : MessageWriter.NEW_OWNER);
        reply.writer().writeBody(record, length, ttl);
      }
    }
  }
}
