package org.zoneferry.zone;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.zoneferry.dns.Name;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.Reading;

/** Work on a whole zone makes no object for each name: collecting them would pause the queries. */
class GarbageTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int NAMES = 50_000;

  @TempDir Path folder;

  @Test
  void comparingTwoVersionsMakesNothingForTheNamesThatDiffer() throws IOException {
    Zone first = zone("192.0.2.1");
    Zone second = zone("192.0.2.2");

    assertThat(allocatedBy(() -> ZoneDiff.between(first, second, 10))).isLessThan(NAMES);
  }

  @Test
  void countingMakesNothingForAName() throws IOException {
    Pages pages = zone("192.0.2.1").base().pages();

    assertThat(allocatedBy(() -> Census.of(pages))).isLessThan(NAMES);
    assertThat(Census.of(pages).names()).isEqualTo(NAMES + 1);
  }

  private Zone zone(String address) throws IOException {
    String text = "$TTL 60\n@ SOA . . 1 1 1 1 1\n@ NS .\n$GENERATE 1-%d h$ A %s\n";
    Path file = Files.writeString(folder.resolve("zone"), text.formatted(NAMES, address));
    Reading reading = MasterFile.read(file, Name.parse("example"), MasterFile.Options.DEFAULTS);
    return ((Reading.Loaded) reading).zone();
  }

  private static long allocatedBy(Supplier<?> work) {
    assertThat(work.get()).isNotNull(); // links the classes
    long before = THREADS.getCurrentThreadAllocatedBytes();
    Object result = work.get();
    long allocated = THREADS.getCurrentThreadAllocatedBytes() - before;
    assertThat(result).isNotNull();
    return allocated;
  }
}
