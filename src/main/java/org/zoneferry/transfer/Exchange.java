package org.zoneferry.transfer;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.TsigException;
import org.zoneferry.dns.TsigKey;
import org.zoneferry.dns.TsigSigner;
import org.zoneferry.dns.TsigVerifier;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;

/** One request to a peer and the reading of its response, which yields a {@code T}. */
public abstract sealed class Exchange<T>
    permits SerialQuery, DsQuery, Notification, IncomingTransfer, ForwardedUpdate {
  private static final byte[] EXPIRE_OPTION = {0, Edns.EXPIRE, 0, 0};

  final Name zone;
  private final @Nullable TsigKey key;
  private final InstantSource clock;
  private EdnsUse edns = EdnsUse.WITH_OPTIONS;
  private Runnable watcher = () -> {};
  private int id;
  private @Nullable TsigVerifier verifier;
  private @Nullable Duration expire;
  private long octets;

  /** Where an exchange stands after a message. */
  public enum Progress {
    AWAITS_MORE,
    DONE,
    /** Done, but more messages may follow, so the connection is of no further use. */
    ABANDONED,
    /** The message answers some other request, and was ignored. */
    NOT_OURS
  }

  Exchange(Name zone, @Nullable TsigKey key, InstantSource clock) {
    this.zone = zone;
    this.key = key;
    this.clock = clock;
  }

  /** Writes the request. It may be sent again for as long as no response has been received. */
  public void writeRequest(MessageWriter writer, int newId) {
    id = newId;
    octets = 0;
    writer.begin(
        id,
        Header.flagsOf(opcode()) | (opcode() == Header.NOTIFY ? Header.AA : 0),
        Header.MAX_MESSAGE_LENGTH);
    writer.writeQuestion(zone.wire(), 0, zone.length(), type(), DnsClass.IN);
    writer.commit(Section.QUESTION);
    writeRecords(writer);
    if (edns != EdnsUse.NONE) {
      boolean options = edns == EdnsUse.WITH_OPTIONS && hasOptions();
      writer.writeOpt(Rcode.NOERROR, false, EXPIRE_OPTION, options ? EXPIRE_OPTION.length : 0);
    }
    verifier = key == null ? null : TsigSigner.signRequest(writer, key, clock);
    watcher.run();
  }

  /** Applies to the requests from now on. */
  public final void use(EdnsUse use) {
    edns = use;
  }

  /** Whether the request has an EDNS option, where it may. */
  public boolean hasOptions() {
    return true;
  }

  /** Sets what to run when the request is sent, and after each message that is not the last. */
  public final void watch(Runnable newWatcher) {
    watcher = newWatcher;
  }

  /** The size of the response so far. */
  public final long octets() {
    return octets;
  }

  /** Reads the next message of the response, which is loaded but not yet parsed. */
  public Progress receive(Message message, String localAddress) throws PeerException {
    try {
      message.parse();
      if (!isOurs(message)) {
        return Progress.NOT_OURS;
      }
      if (verifier != null && (message.isSigned() || message.rcode() == Rcode.NOERROR)) {
        verifier.verify(message);
      }
      if (message.rcode() != Rcode.NOERROR) {
        throw Rejections.explain(message, description(), localAddress, key);
      }
      octets += message.length();
      noteExpiry(message);
      Progress progress = read(message);
      if (verifier != null && progress != Progress.AWAITS_MORE) {
        verifier.finish();
      }
      if (progress == Progress.AWAITS_MORE) {
        watcher.run();
      }
      return progress;
    } catch (WireFormatException e) {
      throw new PeerException(
          "sent a malformed message ("
              + e.getMessage()
              + "): check its logs and its copy of the zone");
    } catch (TsigException e) {
      throw PeerException.ofSignature(requireNonNull(e.getMessage()));
    }
  }

  /** What the exchange yields, once it is done. */
  public abstract T result();

  /** What the request is called in errors, such as "the transfer". */
  public abstract String description();

  /** Whether the response may take long and span many messages. */
  public boolean isTransfer() {
    return false;
  }

  public final boolean isIncremental() {
    return type() == Type.IXFR;
  }

  abstract int type();

  abstract Progress read(Message message) throws PeerException, WireFormatException;

  int opcode() {
    return Header.QUERY;
  }

  void writeRecords(MessageWriter writer) {}

  /** Null unless the peer said. {@code soa} is that of its copy. */
  final @Nullable Expiry expiry(Soa soa) {
    return expire == null ? null : new Expiry(expire, expire.toSeconds() == soa.expire());
  }

  /** RFC 7766 section 7. Some servers echo AXFR when they answer an IXFR with the whole zone. */
  private boolean isOurs(Message message) {
    boolean sameQuestion =
        message.count(Section.QUESTION) == 0
            || (message.hasQuestion()
                && zone.matches(message.bytes(), Header.LENGTH, message.nameLength())
                && (message.type() == type() || (isTransfer() && message.type() == Type.AXFR))
                && message.dnsClass() == DnsClass.IN);
    return message.id() == id
        && message.has(Header.QR)
        && message.opcode() == opcode()
        && sameQuestion;
  }

  private void noteExpiry(Message message) {
    byte[] option = message.option(Edns.EXPIRE);
    if (expire == null && option != null && option.length == Integer.BYTES) {
      expire = Duration.ofSeconds(Octets.u32(option, 0));
    }
  }
}
