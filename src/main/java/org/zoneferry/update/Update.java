package org.zoneferry.update;

import java.time.Duration;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;

/**
 * One atomic change to a zone, which is made only if all its prerequisites hold.
 *
 * @param author who asked for it, for the history
 */
public record Update(String author, List<Prerequisite> prerequisites, List<Step> steps) {
  /** RFC 2136 section 2.4. */
  public sealed interface Prerequisite {}

  public record NameInUse(Name name, boolean wanted) implements Prerequisite {}

  public record SetExists(Name name, int type, boolean wanted) implements Prerequisite {}

  /** The RRset has exactly this data. There is at least one record. */
  public record SetIs(List<ResourceRecord> records) implements Prerequisite {}

  public record SerialIs(Serial serial) implements Prerequisite {}

  /** RFC 2136 section 2.5. */
  public sealed interface Step {
    Name name();

    /** {@link Type#ANY} for a whole name. */
    int type();
  }

  /**
   * Adds a record.
   *
   * @param keepsTtl whether it takes the TTL of its RRset, if there is one, rather than setting it
   * @param lifetime null if it stays
   */
  public record Add(ResourceRecord record, boolean keepsTtl, @Nullable Duration lifetime)
      implements Step {
    @Override
    public Name name() {
      return record.owner();
    }

    @Override
    public int type() {
      return record.type();
    }
  }

  /** Deletes the record with this data, whatever its TTL. */
  public record DeleteRecord(ResourceRecord record) implements Step {
    @Override
    public Name name() {
      return record.owner();
    }

    @Override
    public int type() {
      return record.type();
    }
  }

  public record DeleteSet(Name name, int type) implements Step {}

  /** Deletes a name's RRsets of the types that the client may touch. */
  public record DeleteName(Name name, IntPredicate types) implements Step {
    @Override
    public int type() {
      return Type.ANY;
    }
  }

  /**
   * Whether it reads or writes the serial. Those of a batch share one, so such an update must be
   * alone, or it would see a serial that is never served.
   */
  public boolean concernsTheSerial() {
    return steps.stream().anyMatch(step -> step.type() == Type.SOA)
        || prerequisites.stream()
            .anyMatch(
                it ->
                    it instanceof SerialIs
                        || (it instanceof SetIs set && set.records.get(0).type() == Type.SOA));
  }

  public int records() {
    return prerequisites.stream()
            .mapToInt(it -> it instanceof SetIs set ? set.records.size() : 1)
            .sum()
        + steps.size();
  }
}
