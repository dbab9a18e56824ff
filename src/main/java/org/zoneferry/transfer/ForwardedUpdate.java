package org.zoneferry.transfer;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Type;

/**
 * Passes a client's UPDATE to a primary as it came, and yields the response as it comes (RFC 2136
 * section 6). Even the ID stays, so that the two ends can check each other's signatures.
 */
public final class ForwardedUpdate extends Exchange<byte[]> {
  private final Message request;
  private byte @Nullable [] response;

  public ForwardedUpdate(Message request, InstantSource clock) {
    super(request.name(), null, clock);
    this.request = request;
  }

  @Override
  public void writeRequest(MessageWriter writer, int unusedId) {
    writer.replaceWith(request.bytes(), request.length());
  }

  @Override
  public Progress receive(Message message, String localAddress) {
    return message.length() >= Header.LENGTH
            && message.id() == request.id()
            && message.has(Header.QR)
            && message.opcode() == Header.UPDATE
        ? read(message)
        : Progress.NOT_OURS;
  }

  @Override
  public byte[] result() {
    return requireNonNull(response);
  }

  @Override
  public String description() {
    return "the forwarded update";
  }

  @Override
  int type() {
    return Type.SOA;
  }

  @Override
  Progress read(Message message) {
    response = Arrays.copyOf(message.bytes(), message.length());
    return Progress.DONE;
  }
}
