package org.zoneferry.dns;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.SecureRandom;

/** Unpredictable octets for seeds, secrets and tokens. */
public final class Entropy {
  private Entropy() {}

  /**
   * Reads the kernel's generator directly, because loading the security providers slows start-up.
   */
  public static byte[] bytes(int count) {
    try (InputStream in = new FileInputStream("/dev/urandom")) {
      byte[] bytes = new byte[count];
      new DataInputStream(in).readFully(bytes);
      return bytes;
    } catch (IOException notUnix) {
      byte[] bytes = new byte[count];
      new SecureRandom().nextBytes(bytes);
      return bytes;
    }
  }

  public static long nextLong() {
    return ByteBuffer.wrap(bytes(Long.BYTES)).getLong();
  }
}
