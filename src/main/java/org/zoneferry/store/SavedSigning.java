package org.zoneferry.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/**
 * What a zone that this server signs remembers.
 *
 * @param upstream on a secondary, the primary's serial for the served data; null if it has none
 */
public record SavedSigning(Secret keys, @Nullable Serial upstream) {
  /** The keys and their state. */
  public interface Secret {
    /** Lines of text that begin with a number which rises with every change, and a space. */
    String reveal();
  }

  /** The keys with a checksum before them. */
  String sealed() {
    String text = keys.reveal();
    return checksum(text) + "\n" + text;
  }

  /** Null if the text is missing or damaged. */
  static @Nullable SavedSigning unseal(@Nullable String sealed, @Nullable Serial upstream) {
    String[] parts = requireNonNullElse(sealed, "").split("\n", 2);
    return parts.length == 2 && parts[0].equals(checksum(parts[1]))
        ? new SavedSigning(() -> parts[1], upstream)
        : null;
  }

  long generation() {
    return Long.parseLong(keys.reveal().split(" ", 2)[0]);
  }

  private static String checksum(String text) {
    CRC32C crc = new CRC32C();
    crc.update(text.getBytes(UTF_8));
    return Long.toHexString(crc.getValue());
  }
}
