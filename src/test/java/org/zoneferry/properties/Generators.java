package org.zoneferry.properties;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

/** Random zone contents, drawn from so few names that changes keep meeting each other. */
final class Generators {
  static final Name ORIGIN = Name.parse("tree.test");
  static final int OPAQUE_TYPE = 65280;
  private static final List<String> LABELS = List.of("a", "A", "b", "*", "a.b", "\0");

  /** Every name of up to three labels below the origin, in each spelling. */
  static final List<Name> NAMES = below(ORIGIN, 3).toList();

  /** One change: which records to remove, by position, and what to add. */
  record Step(List<Integer> removals, List<ResourceRecord> additions, boolean fold) {}

  private Generators() {}

  static Arbitrary<List<Step>> histories(int maxOpaqueLength) {
    return Combinators.combine(
            Arbitraries.integers().between(0, 999).list().ofMaxSize(12),
            records(maxOpaqueLength),
            Arbitraries.of(false, false, true))
        .as(Step::new)
        .list()
        .ofMinSize(1)
        .ofMaxSize(15);
  }

  /** Records that share one TTL, as those of an RRset must. */
  private static Arbitrary<List<ResourceRecord>> records(int maxOpaqueLength) {
    Arbitrary<Name> owners = Arbitraries.of(LABELS).list().ofMaxSize(3).map(Generators::nameOf);
    Arbitrary<Integer> types =
        Arbitraries.of(Type.A, Type.MX, Type.SRV, Type.NS, Type.NSEC, Type.NSEC3, OPAQUE_TYPE);
    return Arbitraries.of(0, 300, Integer.MAX_VALUE)
        .flatMap(
            ttl ->
                Combinators.combine(owners, types, Arbitraries.integers().between(0, 4))
                    .as(
                        (owner, type, variant) ->
                            new ResourceRecord(
                                owner, type, ttl, data(type, variant, maxOpaqueLength)))
                    .list()
                    .ofMaxSize(12));
  }

  private static byte[] data(int type, int variant, int maxOpaqueLength) {
    byte[] target = nameOf(LABELS.subList(0, variant + 1)).wire();
    ByteBuffer data = ByteBuffer.allocate(Name.MAX_LENGTH + maxOpaqueLength);
    switch (type) {
      case Type.A -> data.putInt(0x7f0000fd + variant);
      case Type.MX -> data.putShort((short) variant).put(target);
      case Type.SRV -> data.put(new byte[6]).put(target);
      case Type.NS -> data.put(target);
      case Type.NSEC -> data.put(target).put(new byte[] {0, 1, 0x40});
      case Type.NSEC3 -> data.put(new byte[] {1, 0, 0, 0, 0, 1, (byte) variant});
      default -> data.put(new byte[maxOpaqueLength * variant / 4]);
    }
    return Arrays.copyOf(data.array(), data.position());
  }

  private static Name nameOf(List<String> labels) {
    Name name = ORIGIN;
    for (String label : labels) {
      name = name.child(label);
    }
    return name;
  }

  private static Stream<Name> below(Name name, int depth) {
    return Stream.concat(
        Stream.of(name),
        depth == 0
            ? Stream.empty()
            : LABELS.stream().flatMap(label -> below(name.child(label), depth - 1)));
  }
}
