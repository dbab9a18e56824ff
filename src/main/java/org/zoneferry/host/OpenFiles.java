package org.zoneferry.host;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** How many descriptors the process may have, and how many it has. */
public record OpenFiles(int limit, int inUse) {
  public static final OpenFiles UNKNOWN = new OpenFiles(Integer.MAX_VALUE, 0);

  private static final String LIMIT_LINE = "Max open files";

  /** Asks Linux. Java's management beans know too, but are slow to load. */
  public static OpenFiles now() {
    String[] open = new File("/proc/self/fd").list();
    try {
      for (String line : Files.readAllLines(Path.of("/proc/self/limits"))) {
        if (open != null && line.startsWith(LIMIT_LINE)) {
          String values = line.substring(LIMIT_LINE.length()).strip();
          return new OpenFiles(
              Integer.parseInt(values.substring(0, values.indexOf(' '))), open.length);
        }
      }
      return UNKNOWN;
    } catch (IOException | NumberFormatException otherSystemOrUnlimited) {
      return UNKNOWN;
    }
  }
}
