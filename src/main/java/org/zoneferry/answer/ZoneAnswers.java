package org.zoneferry.answer;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.OwnerHashes;
import org.zoneferry.zone.Zone;

/** The authoritative algorithm, for questions that arise within the server. For one thread. */
public final class ZoneAnswers {
  private final Message query = new Message();
  private final Reply reply = new Reply(query);
  private final Requester requester = new Requester();
  private final Lookup lookup;

  public ZoneAnswers(Catalog catalog) {
    lookup = new Lookup(new VisibleZones(catalog, requester), reply.writer(), new OwnerHashes());
  }

  /**
   * The caller has made sure that the question lies in the zone, and that the client may ask it.
   */
  public byte[] answer(Zone zone, byte[] question, @Nullable Requester client) throws IOException {
    Requester asking = client != null ? client : new Requester();
    requester.address().set(asking.address());
    requester.setCredentials(asking.key(), asking.isOverTls());
    System.arraycopy(question, 0, query.load(question.length), 0, question.length);
    try {
      query.parse();
    } catch (WireFormatException e) {
      throw new IOException(e);
    }
    reply.begin(Header.MAX_MESSAGE_LENGTH, null);
    reply.finish(lookup.answer(zone, query));
    return Arrays.copyOf(reply.writer().bytes(), reply.writer().length());
  }
}
