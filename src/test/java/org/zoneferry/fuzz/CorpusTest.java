package org.zoneferry.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short form of fuzzing: each target's corpus, and seeded mutations of it. */
class CorpusTest {
  private static final int MUTATIONS = 2000;

  @ParameterizedTest
  @ValueSource(strings = {"message", "update", "response", "ien61", "transfer", "master-file"})
  void aParserCopesWithItsCorpusAndWithDamagedCopies(String name, @TempDir Path scratch)
      throws IOException {
    FuzzTarget target = FuzzTarget.named(name, scratch);
    List<byte[]> corpus = target.corpus();
    Random random = new Random(1);
    for (int i = 0; i < corpus.size() + MUTATIONS; i++) {
      byte[] input =
          i < corpus.size() ? corpus.get(i) : mutate(corpus.get(i % corpus.size()), random);
      try {
        target.check(input);
      } catch (Exception | AssertionError e) {
        throw new AssertionError(name + " fails on " + HexFormat.of().formatHex(input), e);
      }
    }
  }

  @Test
  void anInverseQueryForDataThatDoesNotSuitItsTypeIsAnswered() throws Exception {
    new MessageTarget()
        .check(HexFormat.of().parseHex("5a5a0800000000010000000000001b00010100000000047f080001"));
  }

  @Test
  void noInputCanIncludeAFileOutsideTheScratchFolder() {
    assertThat(MasterFileTarget.confined("$include ../other".getBytes(StandardCharsets.UTF_16)))
        .doesNotContain('/');
  }

  private static byte[] mutate(byte[] original, Random random) {
    byte[] input =
        Arrays.copyOf(
            original,
            random.nextInt(10) == 0 ? 1 + random.nextInt(original.length + 8) : original.length);
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int at = random.nextInt(input.length);
      switch (random.nextInt(3)) {
        case 0 -> input[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        case 1 -> input[at] = (byte) random.nextInt();
        default -> input[at] = input[random.nextInt(input.length)];
      }
    }
    return input;
  }
}
