package org.zoneferry.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/** Reads a text file however an editor saved it. */
public final class TextFile {
  public static final int MAX_SIZE = 128 << 20;

  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char CTRL_Z = 0x1a;

  private TextFile() {}

  /** The text with Unix line ends and no byte-order mark. Undecodable octets become U+FFFD. */
  public static String read(Path file) throws IOException {
    byte[] bytes = readBounded(file);
    String text = new String(bytes, TextEncoding.detect(bytes));
    int start = 0;
    int end = text.length();
    while (start < end && text.charAt(start) == BYTE_ORDER_MARK) {
      start++;
    }
    while (start < end && text.charAt(end - 1) == CTRL_Z) {
      end--;
    }
    text = text.substring(start, end);
    return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
  }

  /** Why a file operation failed, in words that leave out the path. */
  public static String cause(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof NotDirectoryException) {
      return "not a directory";
    } else if (e instanceof FileAlreadyExistsException) {
      return "a file of that name is in the way";
    }
    return String.valueOf(
        e instanceof FileSystemException known ? known.getReason() : e.getMessage());
  }

  private static byte[] readBounded(Path file) throws IOException {
    long size = Files.size(file);
    if (size > 0 && size <= MAX_SIZE) {
      return Files.readAllBytes(file);
    }
    if (size == 0) { // A pipe does not know its size.
      try (InputStream in = Files.newInputStream(file)) {
        byte[] bytes = in.readNBytes(MAX_SIZE);
        if (in.read() < 0) {
          return bytes;
        }
      }
    }
    throw new IOException("it is larger than the limit of " + (MAX_SIZE >> 20) + "MB");
  }
}
