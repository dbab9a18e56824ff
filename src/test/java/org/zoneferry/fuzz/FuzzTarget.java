package org.zoneferry.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A parser under test, with the inputs that fuzzing starts from. */
interface FuzzTarget {
  List<byte[]> corpus();

  /** Throws if the parser does anything but accept the input soundly or refuse it in good order. */
  void check(byte[] input) throws Exception;

  /** {@code scratch} is an empty folder for the target's own files. */
  static FuzzTarget named(String name, Path scratch) throws IOException {
    return switch (name) {
      case "message" -> new MessageTarget();
      case "update" -> new UpdateTarget();
      case "response" -> new ResponseTarget();
      case "ien61" -> new Ien61Target();
      case "transfer" -> new TransferTarget();
      case "master-file" -> new MasterFileTarget(scratch);
      default -> throw new IllegalArgumentException("there is no fuzz target " + name);
    };
  }
}
