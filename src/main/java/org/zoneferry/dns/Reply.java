package org.zoneferry.dns;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Frames the responses to one request: header and question first, OPT and TSIG last, with room kept
 * for those while records are written in between. It is reused from request to request.
 */
public final class Reply {
  private final Message request;
  private final MessageWriter writer = new MessageWriter();
  private byte[] options = new byte[64];
  private int optionsLength;
  private @Nullable TsigSigner signer;
  private int limit;

  /** {@code request} is the buffer into which each request is loaded. */
  public Reply(Message request) {
    this.request = request;
  }

  public Message request() {
    return request;
  }

  public MessageWriter writer() {
    return writer;
  }

  /** Starts the response to a newly loaded request. */
  public void begin(int maxLength, @Nullable TsigSigner tsig) {
    limit = maxLength;
    signer = tsig;
    optionsLength = 0;
    restart();
  }

  /** Starts the message again, or the next one of a transfer, with the same options. */
  public void restart() {
    boolean transfer =
        request.hasQuestion() && (request.type() == Type.AXFR || request.type() == Type.IXFR);
    int echoed =
        Header.OPCODE_MASK | Header.RD | (transfer ? 0 : Header.CD); // RFC 5936 section 2.2.1
    writer.begin(request.id(), Header.QR | (request.flags() & echoed), limit);
    writer.reserve(
        (request.hasEdns() ? Edns.OPT_LENGTH + optionsLength : 0)
            + (signer == null ? 0 : signer.length()));
    if (request.hasQuestion()) {
      writer.writeQuestion(
          request.bytes(), Header.LENGTH, request.nameLength(), request.type(), request.dnsClass());
      if (!writer.commit(Section.QUESTION)) {
        writer.setFlag(Header.TC); // a long name beside a long key name
      }
    }
  }

  /** Drops all records, and tells the client to come back over TCP. */
  public void truncate() {
    restart();
    writer.setFlag(Header.TC);
  }

  /** A reply to a copy of the request, for an answer that is given later. */
  public Reply detach() {
    Reply copy = new Reply(request.copy());
    copy.options = options.clone();
    copy.optionsLength = optionsLength;
    copy.signer = signer;
    copy.limit = limit;
    copy.restart();
    return copy;
  }

  /** Adds an EDNS option, if the request had EDNS and there is room. */
  public void addOption(int code, byte[] data) {
    int length = Edns.OPTION_HEADER_LENGTH + data.length;
    if (request.hasEdns() && length <= writer.room()) {
      options = Octets.ensure(options, optionsLength + length);
      Octets.put32(options, optionsLength, code << 16 | data.length);
      System.arraycopy(data, 0, options, optionsLength + Edns.OPTION_HEADER_LENGTH, data.length);
      optionsLength += length;
      writer.reserve(length);
    }
  }

  /** Completes the message; it then lies in the writer. */
  public void finish(int rcode) {
    writer.setFlag(rcode & Header.RCODE_MASK);
    if (request.hasEdns()) {
      writer.writeOpt(rcode, request.dnssecOk(), options, optionsLength);
    }
    if (signer != null) {
      signer.sign(writer);
    }
  }

  /** Completes the message as a refusal without records, and returns its response code. */
  public int refuse(Refusal refusal) {
    restart();
    byte[] text = refusal.text().getBytes(UTF_8);
    addOption(
        Edns.EXTENDED_ERROR,
        ByteBuffer.allocate(2 + text.length)
            .putShort((short) refusal.infoCode())
            .put(text)
            .array());
    finish(refusal.rcode());
    return refusal.rcode();
  }
}
