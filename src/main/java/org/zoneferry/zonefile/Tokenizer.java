package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into entries, and those into {@link Tokens}: it deals with line ends, comments, quotes
 * and parentheses. An entry that runs past the buffer is scanned again after a refill, and a line
 * feed kept after the last octet ends every inner loop.
 */
final class Tokenizer {
  /** Well above the text of the largest record. */
  private static final int MAX_ENTRY_LENGTH = 1 << 20;

  private static final int BUFFER_LENGTH = 1 << 16;

  /** The end-of-file mark of DOS. It counts as the end of a line. */
  private static final byte CTRL_Z = 0x1a;

  private static final boolean[] ENDS_WORD = new boolean[256];

  static {
    for (byte octet : new byte[] {' ', '\t', '\r', '\n', '\f', CTRL_Z, ';', '(', ')', '"', '\\'}) {
      ENDS_WORD[octet] = true;
    }
  }

  private final Tokens tokens;
  private @Nullable InputStream unread;
  private byte[] buffer;
  private int limit;
  private int entryStart;
  private int entryEnd;
  private int entryLine = 1;
  private int lineEnds;
  private int openParentheses;
  private @Nullable String problem;

  Tokenizer(InputStream in, long expectedLength, Tokens tokens) {
    this.tokens = tokens;
    unread = in;
    buffer = new byte[(int) Math.min(expectedLength + 2, BUFFER_LENGTH)];
    buffer[0] = '\n';
  }

  Tokenizer(byte[] text, Tokens tokens) {
    this.tokens = tokens;
    limit = text.length;
    buffer = Arrays.copyOf(text, limit + 1);
    buffer[limit] = '\n';
  }

  /** The words of one line of text. */
  static void split(byte[] line, Tokens tokens) {
    try {
      new Tokenizer(line, tokens).nextEntry();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the next entry, if there is one. Reading can go on after a {@link SyntaxException}. */
  boolean nextEntry() throws IOException {
    do {
      entryStart = entryEnd;
      entryLine += lineEnds;
      while (!scan()) {
        refill();
      }
      if (problem != null) {
        throw new SyntaxException(problem);
      }
    } while (!tokens.hasNext() && entryStart < limit);
    return tokens.hasNext();
  }

  /** Points at the entry's first line. */
  Diagnostic atEntry(Path file, String cause) {
    return diagnose(file, entryStart, cause);
  }

  /** Points at the line of the word that was read last. */
  Diagnostic atWord(Path file, String cause) {
    return diagnose(file, Math.max(entryStart, tokens.positionIn(buffer)), cause);
  }

  private Diagnostic diagnose(Path file, int position, String cause) {
    int line = entryLine;
    int start = entryStart;
    for (int at = entryStart; at < position; at++) {
      if (buffer[at] == '\n' || (buffer[at] == '\r' && buffer[at + 1] != '\n')) {
        line++;
        start = at + 1;
      }
    }
    return new Diagnostic(
        file, line, cause, new String(buffer, start, endOfLine(start) - start, UTF_8));
  }

  /** False if the entry may go on past the buffer. */
  private boolean scan() {
    int at = entryStart;
    tokens.clear(buffer, buffer[at] == ' ' || buffer[at] == '\t');
    lineEnds = 0;
    openParentheses = 0;
    problem = null;
    while (true) {
      byte octet = buffer[at];
      if (!ENDS_WORD[octet & 0xff] || octet == '\\') {
        at = word(at);
      } else if (octet == ' ' || octet == '\t') {
        at++;
      } else if (octet != '\n' && octet != '\r' && octet != CTRL_Z && octet != '\f') {
        at = punctuation(at);
      } else if (at + 1 >= limit) {
        return endOfBuffer();
      } else {
        at += octet == '\r' && buffer[at + 1] == '\n' ? 2 : 1;
        lineEnds += octet == '\n' || octet == '\r' ? 1 : 0;
        if (openParentheses == 0) {
          entryEnd = at;
          return true;
        }
      }
    }
  }

  private int word(int start) {
    byte[] bytes = buffer;
    int at = start;
    while (true) {
      while (!ENDS_WORD[bytes[at] & 0xff]) {
        at++;
      }
      if (bytes[at] != '\\') {
        tokens.add(start, at, false);
        return at;
      }
      at += isLineEnd(bytes[at + 1]) ? 1 : 2;
    }
  }

  private int punctuation(int at) {
    switch (buffer[at]) {
      case '"' -> {
        return quotedWord(at + 1);
      }
      case ';' -> {
        return endOfLine(at);
      }
      case '(' -> openParentheses++;
      default -> {
        if (openParentheses > 0) {
          openParentheses--;
        } else {
          problem = "a closing parenthesis has no opening one";
        }
      }
    }
    return at + 1;
  }

  private int quotedWord(int start) {
    byte[] bytes = buffer;
    int at = start;
    while (bytes[at] != '"') {
      if (isLineEnd(bytes[at])) {
        problem = "a quoted string is not closed on its line";
        openParentheses = 0; // the string may have swallowed the closing one
        return at;
      }
      at += bytes[at] == '\\' && !isLineEnd(bytes[at + 1]) ? 2 : 1;
    }
    tokens.add(start, at, true);
    return at + 1;
  }

  private int endOfLine(int from) {
    int at = from;
    while (!isLineEnd(buffer[at])) {
      at++;
    }
    return at;
  }

  private boolean endOfBuffer() {
    entryEnd = limit;
    if (openParentheses > 0) {
      problem = "a parenthesis is opened and never closed";
    }
    return unread == null;
  }

  private void refill() throws IOException {
    InputStream in = requireNonNull(unread);
    int kept = limit - entryStart;
    if (kept >= MAX_ENTRY_LENGTH) {
      unread = null;
      throw new SyntaxException(
          "the entry is longer than 1 MiB, so the rest of the file is not read"
              + (openParentheses > 0 ? ": a parenthesis is opened and never closed" : ""));
    }
    byte[] target =
        kept > buffer.length / 2 || kept + 1 == buffer.length
            ? new byte[Math.min(buffer.length * 2, MAX_ENTRY_LENGTH + 1)]
            : buffer;
    System.arraycopy(buffer, entryStart, target, 0, kept);
    buffer = target;
    entryStart = 0;
    limit = kept + in.readNBytes(buffer, kept, buffer.length - 1 - kept);
    buffer[limit] = '\n';
    if (limit < buffer.length - 1) {
      unread = null;
    }
  }

  private static boolean isLineEnd(byte octet) {
    return octet == '\n' || octet == '\r';
  }
}
