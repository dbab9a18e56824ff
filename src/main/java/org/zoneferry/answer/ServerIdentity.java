package org.zoneferry.answer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Header;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;

/** What the server says of itself in class CH (RFC 4892). Each text has at most 255 octets. */
public record ServerIdentity(@Nullable String id, @Nullable String version) {
  public static final ServerIdentity NONE = new ServerIdentity(null, null);

  /** Writes the answer to a question of class CH, and returns whether there is one. */
  boolean answer(Message query, MessageWriter writer) {
    String text = textAt(query.name());
    if (text == null) {
      return false;
    }
    writer.setFlag(Header.AA);
    if (query.type() == Type.TXT || query.type() == Type.ANY) {
      writer.writeOwner(query.bytes(), Header.LENGTH, query.nameLength(), MessageWriter.NEW_OWNER);
      writer.writeBody(txtBody(text.getBytes(UTF_8)), 0);
      if (!writer.commit(Section.ANSWER)) {
        writer.setFlag(Header.TC);
      }
    }
    return true;
  }

  private @Nullable String textAt(Name name) {
    return switch (name.toLowerCase().toString()) {
      case "id.server.", "hostname.bind." -> id;
      case "version.server.", "version.bind." -> version;
      default -> null;
    };
  }

  private static byte[] txtBody(byte[] text) {
    return ByteBuffer.allocate(ResourceRecord.FIXED_LENGTH + 1 + text.length)
        .putShort((short) Type.TXT)
        .putShort((short) DnsClass.CH)
        .putInt(0)
        .putShort((short) (1 + text.length))
        .put((byte) text.length)
        .put(text)
        .array();
  }
}
