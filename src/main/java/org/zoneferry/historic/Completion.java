package org.zoneferry.historic;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.InverseQuery;
import org.zoneferry.answer.Request;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneSearch;

/**
 * Answers RFC 883's completion queries. The question is a partial name, and a NULL record names the
 * domain.
 */
public final class Completion {
  private static final int NULL = 10;

  private Completion() {}

  /** It reads every zone that the client may query, but for catalog zones. */
  public static void answer(Catalog catalog, Request request) {
    Reply reply = request.reply();
    Message query = request.message();
    Name domain = domain(query);
    if (domain == null) {
      reply.refuse(Refusal.NOT_SUPPORTED); // today, opcode 2 is a status request
      return;
    }
    boolean unique = query.opcode() == Header.CQUERYU;
    boolean internet = query.dnsClass() == DnsClass.IN || query.dnsClass() == DnsClass.ANY;
    List<Zone> zones = internet ? InverseQuery.searchable(catalog, request.requester()) : List.of();
    List<ZoneSearch.Match> matches =
        ZoneSearch.complete(zones, query.name(), domain, query.type(), unique);
    MessageWriter writer = reply.writer();
    for (ZoneSearch.Match match : matches) {
      if (!unique || match.record().owner().equals(matches.get(0).record().owner())) {
        writer.writeRecord(match.record());
        if (!writer.commit(Section.ANSWER)) {
          writer.setFlag(Header.TC);
          break;
        }
      }
    }
    reply.finish(Rcode.NOERROR);
  }

  private static @Nullable Name domain(Message query) {
    RecordBuffer first = new RecordBuffer();
    try {
      query.answers().readRecord(first);
    } catch (WireFormatException e) {
      return null;
    }
    ResourceRecord record = first.toRecord();
    return record.type() == NULL ? record.owner() : null;
  }
}
