package org.zoneferry.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * Undoes the way an editor or shell saved a file: drops a byte-order mark, and turns UTF-16 and
 * UTF-32 into UTF-8.
 */
public final class TextEncoding {
  private static final int HEAD_LENGTH = 4;
  private static final byte[] UTF_8_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};

  private TextEncoding() {}

  /** Goes by the byte-order mark, or else by the zero octets of a first ASCII character. */
  static Charset detect(byte[] head) {
    if (head.length >= 4 && head[0] == 0 && head[1] == 0) {
      return Charset.forName("UTF-32BE");
    } else if (head.length >= 4 && head[2] == 0 && head[3] == 0) {
      return Charset.forName("UTF-32LE");
    } else if (head.length >= 2 && (head[0] == 0 || head[0] == (byte) 0xfe)) {
      return UTF_16BE;
    } else if (head.length >= 2 && (head[1] == 0 || head[0] == (byte) 0xff)) {
      return UTF_16LE;
    }
    return UTF_8;
  }

  public static InputStream asUtf8(InputStream file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, HEAD_LENGTH);
    byte[] head = in.readNBytes(HEAD_LENGTH);
    in.unread(head);
    Charset charset = detect(head);
    return withoutMark(
        charset.equals(UTF_8)
            ? in
            : new Transcoder(new InputStreamReader(in, charset.newDecoder())));
  }

  private static InputStream withoutMark(InputStream utf8) throws IOException {
    PushbackInputStream in = new PushbackInputStream(utf8, UTF_8_MARK.length);
    byte[] head = in.readNBytes(UTF_8_MARK.length);
    if (!Arrays.equals(head, UTF_8_MARK)) {
      in.unread(head);
    }
    return in;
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
