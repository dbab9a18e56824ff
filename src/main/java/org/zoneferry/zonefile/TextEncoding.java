package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Octets;

/**
 * Undoes the way an editor or shell saved a file: drops a byte-order mark, and turns UTF-16 and
 * UTF-32 into UTF-8.
 */
final class TextEncoding {
  private static final int HEAD_LENGTH = 4;

  private TextEncoding() {}

  static InputStream asUtf8(InputStream file) throws IOException {
    byte[] head = new byte[HEAD_LENGTH];
    int length = file.readNBytes(head, 0, HEAD_LENGTH);
    PushbackInputStream in = new PushbackInputStream(file, HEAD_LENGTH);
    int mark = Octets.i32(head, 0) >>> Byte.SIZE == 0xefbbbf ? 3 : 0;
    in.unread(head, mark, length - mark);
    String wide = length < 2 ? null : wideEncoding(head);
    return wide == null
        ? in
        : new Transcoder(new InputStreamReader(in, Charset.forName(wide).newDecoder()));
  }

  /** Without a mark, the zero half of the first character gives UTF-16 away. */
  private static @Nullable String wideEncoding(byte[] head) {
    int firstUnit = Octets.u16(head, 0);
    if (Octets.i32(head, 0) == 0xfffe0000 || Octets.i32(head, 0) == 0xfeff) {
      return "UTF-32";
    }
    if (firstUnit == 0xfffe || firstUnit == 0xfeff) {
      return "UTF-16";
    }
    if ((head[0] == 0) != (head[1] == 0)) {
      return head[0] == 0 ? "UTF-16BE" : "UTF-16LE";
    }
    return null;
  }

  private static final class Transcoder extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[4096];
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Transcoder(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      return fill() ? pending.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
      if (!fill()) {
        return -1;
      }
      int count = Math.min(length, pending.remaining());
      pending.get(into, at, count);
      return count;
    }

    private boolean fill() throws IOException {
      if (!pending.hasRemaining()) {
        int count = reader.read(chars, 0, chars.length - 1);
        if (count < 0) {
          return false;
        }
        if (Character.isHighSurrogate(chars[count - 1])) {
          chars[count++] = (char) reader.read();
        }
        pending = ByteBuffer.wrap(new String(chars, 0, count).getBytes(UTF_8));
      }
      return true;
    }
  }
}
