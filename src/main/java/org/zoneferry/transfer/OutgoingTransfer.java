package org.zoneferry.transfer;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.Reply;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Delta;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;

/** The messages of one AXFR or IXFR response, written one at a time from one version. */
public final class OutgoingTransfer {
  private final Reply reply;
  private final Iterator<ResourceRecord> leading;
  private final Iterator<Node> nodes;
  private final @Nullable ResourceRecord closingSoa;
  private @Nullable ResourceRecord pending;
  private @Nullable Node node;
  private int record;
  private boolean done;
  private @Nullable String failure;

  private OutgoingTransfer(
      Reply reply,
      Iterator<ResourceRecord> leading,
      Iterator<Node> nodes,
      @Nullable ResourceRecord closingSoa) {
    this.reply = reply;
    this.leading = leading;
    this.nodes = nodes;
    this.closingSoa = closingSoa;
  }

  public static OutgoingTransfer full(Reply reply, Zone zone) {
    return new OutgoingTransfer(
        reply, List.of(zone.soaRecord()).iterator(), zone.nodes().iterator(), zone.soaRecord());
  }

  public static OutgoingTransfer incremental(Reply reply, Zone zone, List<Delta> deltas) {
    Iterator<ResourceRecord> records = new DifferenceSequences(zone.soaRecord(), deltas);
    return new OutgoingTransfer(reply, records, Collections.emptyIterator(), zone.soaRecord());
  }

  /** Tells a client that it is current or, over UDP, to come back over TCP (RFC 1995 section 2). */
  public static OutgoingTransfer soaOnly(Reply reply, Zone zone) {
    return new OutgoingTransfer(
        reply, List.of(zone.soaRecord()).iterator(), Collections.emptyIterator(), null);
  }

  public boolean isDone() {
    return done;
  }

  /** Why the transfer ended in an error message; null if it did not. */
  public @Nullable String failure() {
    return failure;
  }

  /**
   * Writes the next message. Messages are cut where names can no longer be compressed; only a
   * record that does not fit before that makes one longer.
   */
  public MessageWriter next() {
    done = fill();
    MessageWriter writer = reply.writer();
    if (writer.count(Section.ANSWER) == 0) {
      done = true;
      failure = "a record is too large for a message";
      reply.refuse(Refusal.failure(failure));
    } else {
      reply.finish(Rcode.NOERROR);
    }
    return writer;
  }

  /** Writes the whole response as one message, for UDP, and returns whether it fitted. */
  public boolean writeAsOneMessage() {
    if (!fill()) {
      return false;
    }
    reply.finish(Rcode.NOERROR);
    return true;
  }

  /** Starts a message, and returns whether all the remaining records went into it. */
  private boolean fill() {
    reply.restart();
    MessageWriter writer = reply.writer();
    writer.setFlag(Header.AA);
    return writeLeading(writer) && writeNodes(writer) && writeClosing(writer);
  }

  private boolean writeLeading(MessageWriter writer) {
    while (pending != null || leading.hasNext()) {
      if (pending == null) {
        pending = leading.next();
      }
      if (!write(writer, pending)) {
        return false;
      }
      pending = null;
    }
    return true;
  }

  private boolean writeNodes(MessageWriter writer) {
    if (node != null && !writeNode(writer, node, record)) {
      return false;
    }
    node = null;
    while (nodes.hasNext()) {
      Node next = nodes.next();
      if (!copyNode(writer, next) && !writeNode(writer, next, next.first())) {
        return false;
      }
    }
    return true;
  }

  /** The quick way, which does for all but the apex, large nodes and the end of a message. */
  private boolean copyNode(MessageWriter writer, Node from) {
    return from.hasRecords()
        && !from.has(Type.SOA)
        && writer.copyRecords(
            from.page(), from.nameAt(), from.nameLength(), from.first(), from.end())
        && writer.commit(Section.ANSWER);
  }

  /** Writes a node's records from {@code first} on, or notes where the next message resumes. */
  private boolean writeNode(MessageWriter writer, Node from, int first) {
    int owner = MessageWriter.NEW_OWNER;
    for (int at = first, end = from.end(); at < end; at = from.next(at)) {
      if (from.type(at) == Type.SOA) {
        continue;
      }
      boolean open = !isFull(writer);
      if (open) {
        owner = writer.writeOwner(from.page(), from.nameAt(), from.nameLength(), owner);
        writer.writeBody(from.page(), at);
      }
      if (!open || !writer.commit(Section.ANSWER)) {
        node = from;
        record = at;
        return false;
      }
    }
    return true;
  }

  private boolean writeClosing(MessageWriter writer) {
    return closingSoa == null || write(writer, closingSoa);
  }

  private static boolean write(MessageWriter writer, ResourceRecord record) {
    if (isFull(writer)) {
      return false;
    }
    writer.writeRecord(record);
    return writer.commit(Section.ANSWER);
  }

  private static boolean isFull(MessageWriter writer) {
    return writer.length() >= MessageWriter.COMPRESSIBLE_LENGTH;
  }
}
