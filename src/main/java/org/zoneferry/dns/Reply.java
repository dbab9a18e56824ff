package org.zoneferry.dns;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * Frames the responses to one request: header and question first, OPT and TSIG last, with room kept
 * for those while records are written in between. It is reused from request to request.
 */
public final class Reply {
  private static final byte[] NO_TEXT = {};
  private static final int INFO_CODE_LENGTH = 2;

  private final Message request;
  private final MessageWriter writer = new MessageWriter();
  private byte[] options = new byte[64];
  private int optionsLength;
  private @Nullable TsigSigner signer;
  private @Nullable Refusal disguise;
  private int limit;
  private int rcode;
  private int ownFlags;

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
    ownFlags = Header.QR;
    restart();
  }

  /** Starts the message again, or the next one of a transfer, with the same options. */
  public void restart() {
    boolean transfer =
        request.hasQuestion() && (request.type() == Type.AXFR || request.type() == Type.IXFR);
    int echoed =
        Header.OPCODE_MASK | Header.RD | (transfer ? 0 : Header.CD); // RFC 5936 section 2.2.1
    writer.begin(request.id(), ownFlags | (request.flags() & echoed), limit);
    writer.reserve(
        (request.hasEdns() ? Edns.OPT_LENGTH + optionsLength : 0)
            + (signer == null ? 0 : signer.length()));
    if (request.hasQuestion()) {
      writer.writeQuestion(
          request.bytes(), Header.LENGTH, request.nameLength(), request.type(), request.dnsClass());
      // Some clients take a truncated response to an update for success; it needs no zone section.
      if (!writer.commit(Section.QUESTION) && request.opcode() != Header.UPDATE) {
        writer.setFlag(Header.TC); // a long name beside a long key name
      }
    }
  }

  /** Sets RA, also in any message that takes this one's place. */
  public void offerRecursion() {
    ownFlags |= Header.RA;
    writer.setFlag(Header.RA);
  }

  /** Takes back a finished first message, so that another can go in its place. */
  public void retract() {
    if (signer != null) {
      signer.rewind();
    }
    restart();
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
    copy.ownFlags = ownFlags;
    copy.restart();
    return copy;
  }

  /** Adds an EDNS option, if the request had EDNS and there is room. */
  public void addOption(int code, byte[] data) {
    if (hasRoomForOption(data.length)) {
      int at = appendOption(code, data.length);
      System.arraycopy(data, 0, options, at, data.length);
    }
  }

  public boolean hasOption(int code) {
    int at = 0;
    while (at < optionsLength && Octets.u16(options, at) != code) {
      at += Edns.OPTION_HEADER_LENGTH + Octets.u16(options, at + 2);
    }
    return at < optionsLength;
  }

  /** Why the request's signature is not good; null if it is, or if there is none. */
  public @Nullable String signatureFailure() {
    return signer == null ? null : signer.failure();
  }

  /** Completes the message as another server's response. */
  public void relay(byte[] response) {
    writer.replaceWith(response, response.length);
    rcode = Header.rcodeOf(response);
  }

  /** Has the client see one refusal in place of any other, which would tell it too much. */
  public void disguiseRefusalsAs(Refusal refusal) {
    disguise = refusal;
  }

  /** The response code of the message that was finished last. */
  public int rcode() {
    return rcode;
  }

  /** Completes the message; it then lies in the writer. */
  public void finish(int rcode) {
    this.rcode = rcode;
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
    Refusal shown = disguise == null ? refusal : disguise;
    restart();
    byte[] text = shown.text().isEmpty() ? NO_TEXT : shown.text().getBytes(UTF_8);
    // Where the text does not fit, the code alone still says much.
    int textLength = hasRoomForOption(INFO_CODE_LENGTH + text.length) ? text.length : 0;
    if (hasRoomForOption(INFO_CODE_LENGTH + textLength)) {
      int at = appendOption(Edns.EXTENDED_ERROR, INFO_CODE_LENGTH + textLength);
      Octets.put16(options, at, shown.infoCode());
      System.arraycopy(text, 0, options, at + INFO_CODE_LENGTH, textLength);
    }
    finish(shown.rcode());
    return shown.rcode();
  }

  private boolean hasRoomForOption(int dataLength) {
    return request.hasEdns() && Edns.OPTION_HEADER_LENGTH + dataLength <= writer.room();
  }

  /** Returns where in {@link #options} the data belongs. */
  private int appendOption(int code, int dataLength) {
    int length = Edns.OPTION_HEADER_LENGTH + dataLength;
    if (optionsLength + length > options.length) {
      options = Octets.ensure(options, optionsLength + length);
    }
    Octets.put32(options, optionsLength, code << 16 | dataLength);
    optionsLength += length;
    writer.reserve(length);
    return optionsLength - dataLength;
  }
}
