package org.zoneferry.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Jazzer runs: the target that {@code --target_args="NAME SCRATCH"} names. */
public final class JazzerEntry {
  private static FuzzTarget target;

  private JazzerEntry() {}

  /** Also writes the target's corpus to SCRATCH/corpus, where Jazzer then finds it. */
  public static void fuzzerInitialize(String[] arguments) throws IOException {
    Path scratch = Path.of(arguments[1]);
    target = FuzzTarget.named(arguments[0], Files.createDirectories(scratch.resolve("files")));
    int number = 0;
    for (byte[] input : target.corpus()) {
      Files.write(scratch.resolve("corpus").resolve("seed-" + number++), input);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    target.check(input);
  }
}
