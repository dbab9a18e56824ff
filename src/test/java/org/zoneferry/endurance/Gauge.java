package org.zoneferry.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** A resource that a running server holds, read from outside its process. */
enum Gauge {
  HEAP_KIB(1024),
  DIRECT_KIB(1024),
  DESCRIPTORS(4),
  DATABASE_KIB(1024),

  /** SQLite's write-ahead log, which grows to some megabytes between checkpoints. */
  WAL_KIB(8192);

  static final String JAVA_OPTION = "-XX:NativeMemoryTracking=summary";

  private final long noise;

  Gauge(long noise) {
    this.noise = noise;
  }

  /** The most that a late reading may be, if the resource has levelled off. */
  long ceiling(long early) {
    return early + early / 20 + noise;
  }

  long read(TestServer server) throws IOException {
    return switch (this) {
      // The histogram counts what a full collection leaves.
      case HEAP_KIB -> diagnose(server, "GC.class_histogram", "Total +\\d+ +(\\d+)") >> 10;
      // Direct buffers, whether the JDK's or Netty's own, are tracked as "Other".
      case DIRECT_KIB ->
          diagnose(server, "VM.native_memory", "Other \\(reserved=\\d+KB, committed=(\\d+)KB");
      case DESCRIPTORS ->
          files(Path.of("/proc", Long.toString(server.process().pid()), "fd")).size();
      case DATABASE_KIB -> stateFileKib(server, "zoneferry.db");
      case WAL_KIB -> stateFileKib(server, "zoneferry.db-wal");
    };
  }

  private static long stateFileKib(TestServer server, String name) throws IOException {
    return Files.size(server.folder.resolve("state").resolve(name)) >> 10;
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  private static long diagnose(TestServer server, String command, String figure) {
    String report =
        Tools.run(server.folder, "jcmd", Long.toString(server.process().pid()), command).output();
    Matcher matcher = Pattern.compile(figure).matcher(report);
    assertThat(matcher.find()).as(report).isTrue();
    return Long.parseLong(matcher.group(1));
  }
}
