package org.zoneferry.dns;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;

/** Unpredictable octets for seeds, secrets and tokens. */
public final class Entropy {
  /** Kept open: with no descriptor to spare, Java's own generator takes seconds to seed itself. */
  private static final @Nullable DataInputStream KERNEL = openKernel();

  private Entropy() {}

  /**
   * Reads the kernel's generator directly, because loading the security providers slows start-up.
   */
  public static synchronized byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    if (KERNEL == null) {
      new SecureRandom().nextBytes(bytes);
      return bytes;
    }
    try {
      KERNEL.readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static long nextLong() {
    return ByteBuffer.wrap(bytes(Long.BYTES)).getLong();
  }

  private static @Nullable DataInputStream openKernel() {
    try {
      return new DataInputStream(new FileInputStream("/dev/urandom"));
    } catch (IOException notUnix) {
      return null;
    }
  }
}
