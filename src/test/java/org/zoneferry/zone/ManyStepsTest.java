package org.zoneferry.zone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.zonefile.MasterFile;
import org.zoneferry.zonefile.Reading;

/** One editor, and many deltas that touch the same large RRset. */
class ManyStepsTest {
  private static final Name ORIGIN = Name.parse("example");
  private static final Name POOL = Name.parse("pool.deep.example");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"example", "pool.deep.example"})
  void theStepsDoNotEachCopyTheRrset(String name) throws Exception {
    Name owner = Name.parse(name);
    Zone zone = zone(owner, 4000);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    ZoneEditor editor = new ZoneEditor(zone);
    for (int step = 0; step < 2000; step++) {
      editor.apply(
          delta(zone, List.of(address(owner, step, 60)), List.of(address(owner, -step - 1, 60))));
    }
    Zone result = editor.result();

    long copies = (threads.getCurrentThreadAllocatedBytes() - before) / zone.size();
    assertThat(copies).isLessThan(500);
    assertThat(result.records(owner, Type.AAAA)).hasSize(4000);
  }

  @Test
  void theResultIsThatOfTheStepsOneByOne() throws Exception {
    Random random = new Random(1);
    Zone original = zone(POOL, 100);
    for (int round = 0; round < 30; round++) {
      ZoneEditor editor = new ZoneEditor(original);
      Zone expected = original;
      for (int step = 0; step < 12; step++) {
        boolean empties = random.nextInt(6) == 0;
        List<ResourceRecord> removed = new ArrayList<>(expected.records(POOL, Type.AAAA));
        removed.removeIf(record -> !empties && random.nextInt(20) > 0);
        Name owner = random.nextInt(5) == 0 ? POOL.child("below") : POOL;
        List<ResourceRecord> added =
            random
                .ints(random.nextInt(3), 0, 200)
                .mapToObj(host -> address(owner, host, host % 3))
                .toList();
        editor.apply(delta(original, removed, added));
        expected = expected.apply(delta(original, removed, added));
      }
      assertThat(contents(original.apply(editor.netChange()))).isEqualTo(contents(expected));
      assertThat(contents(editor.result())).isEqualTo(contents(expected));
    }
  }

  @Test
  void aLaterStepCannotRemoveWhatAnEarlierOneDid() throws Exception {
    Zone zone = zone(POOL, 100);
    ZoneEditor editor = new ZoneEditor(zone);
    Delta second = delta(zone, List.of(address(POOL, 2, 60)), List.of());
    editor.apply(delta(zone, List.of(address(POOL, 1, 60)), List.of()));
    editor.apply(second);

    assertThatThrownBy(() -> editor.apply(second)).hasMessageContaining("does not have");
  }

  private Zone zone(Name owner, int addresses) throws IOException {
    String text = "$TTL 60\n@ SOA . . 1 1 1 1 1\n@ NS .\n$GENERATE 0-%d %s AAAA ::${0,4,x}\n";
    Path file = Files.writeString(folder.resolve("zone"), text.formatted(addresses - 1, owner));
    return ((Reading.Loaded) MasterFile.read(file, ORIGIN, MasterFile.Options.DEFAULTS)).zone();
  }

  private static Delta delta(Zone zone, List<ResourceRecord> removed, List<ResourceRecord> added) {
    return new Delta(zone.soaRecord(), removed, zone.soaRecord(), added);
  }

  private static ResourceRecord address(Name owner, int host, int ttl) {
    return new ResourceRecord(
        owner, Type.AAAA, ttl, ByteBuffer.allocate(16).putInt(12, host).array());
  }

  private static List<Object> contents(Zone zone) {
    List<Object> contents = new ArrayList<>(List.of(zone.recordCount(), zone.size()));
    zone.sortedNodes().forEach(node -> contents.addAll(node.records()));
    contents.add(zone.find(POOL) != null);
    contents.add(zone.find(POOL.parent()) != null);
    return contents;
  }
}
