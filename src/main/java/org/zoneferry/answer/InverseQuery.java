package org.zoneferry.answer;

import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogSlot;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneSearch;

/** Answers "which names have this record?" (RFC 1035 section 6.4). It reads every zone. */
public final class InverseQuery {
  private InverseQuery() {}

  public static void answer(Catalog catalog, Request request) {
    answer(searchable(catalog, request.requester()), request.reply());
  }

  /** The zones that the client may query, but for catalog zones, which name others. */
  public static List<Zone> searchable(Catalog catalog, Requester client) {
    List<Zone> visible = new ArrayList<>();
    for (CatalogSlot slot : catalog.slots()) {
      if (slot.isVisibleTo(client)
          && slot.entry() instanceof Catalog.Served served
          && !served.confidential()) {
        visible.add(served.zone());
      }
    }
    return visible;
  }

  /** Completes the reply: a question for each owner, then the record under the first of them. */
  private static void answer(List<Zone> zones, Reply reply) {
    Message request = reply.request();
    RecordBuffer wanted = new RecordBuffer();
    try {
      if (request.count(Section.QUESTION) != 0 || request.count(Section.ANSWER) != 1) {
        throw new WireFormatException("an inverse query has one answer and no question");
      }
      request.answers().readRecord(wanted);
    } catch (WireFormatException e) {
      reply.finish(Rcode.FORMERR);
      return;
    }
    ResourceRecord asked = wanted.toRecord();
    List<ResourceRecord> found =
        ZoneSearch.withData(zones, asked.type(), asked.rdata()).stream()
            .map(ZoneSearch.Match::record)
            .toList();
    MessageWriter writer = reply.writer();
    ResourceRecord echoed = found.isEmpty() ? asked : found.get(0);
    for (ResourceRecord record : found) {
      if (writer.room() < record.owner().length() + 4 + echoed.wireLength()) {
        writer.setFlag(Header.TC);
        break;
      }
      writer.writeQuestion(
          record.owner().wire(), 0, record.owner().length(), record.type(), DnsClass.IN);
      writer.commit(Section.QUESTION);
    }
    writer.writeRecord(echoed);
    if (!writer.commit(Section.ANSWER)) {
      writer.setFlag(Header.TC);
    }
    reply.finish(Rcode.NOERROR);
  }
}
