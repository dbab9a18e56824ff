package org.zoneferry.zonefile;

import java.util.function.Consumer;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;

/** Reads TTLs, and decides that of a record which states none. */
final class RecordTtls {
  static final int UNSTATED = -1;

  private final Consumer<String> warnings;
  private int defaultTtl = UNSTATED;
  private int lastTtl = UNSTATED;
  private int soaTtl = UNSTATED;
  private int soaMinimum = UNSTATED;
  private boolean fromWindows;
  private boolean warnedOfAutomaticTtl;
  private boolean warnedOfInheritance;

  RecordTtls(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  int parse(Tokens word) {
    int ttl = Numbers.period(word);
    if (ttl == 1 && !warnedOfAutomaticTtl) {
      warnedOfAutomaticTtl = true;
      warnings.accept(
          "a TTL of 1 is served as one second, here and below: in a Cloudflare export it stands for \"automatic\", which is 300");
    }
    return withinRange(ttl);
  }

  /** Reads the value of $TTL (RFC 2308 section 4). */
  void parseDefault(Tokens word) {
    defaultTtl = parse(word);
  }

  /** Lets records go without a TTL. */
  void assume(int ttl) {
    lastTtl = ttl;
  }

  /** Windows DNS writes no $TTL, and leaves out each TTL that equals the SOA's minimum. */
  void followWindows() {
    fromWindows = true;
  }

  /** The TTL of a record whose data has been read. */
  int of(RecordBuffer record, int stated) {
    boolean firstSoa = record.type() == Type.SOA && soaMinimum == UNSTATED;
    if (firstSoa) {
      soaMinimum = Math.max(0, minimumOf(record));
      soaTtl = stated;
    }
    if (stated != UNSTATED) {
      lastTtl = stated;
      return stated;
    }
    if (defaultTtl != UNSTATED) {
      return defaultTtl;
    }
    if (firstSoa ? lastTtl == UNSTATED : fromWindows && soaMinimum != UNSTATED) {
      defaultTtl = firstSoa ? withinRange(minimumOf(record)) : soaMinimum;
      warnings.accept(
          "there is no $TTL, so records without a TTL get the SOA's minimum, " + defaultTtl);
      return defaultTtl;
    }
    return inherited();
  }

  /** RFC 1035 section 5.1. It surprises where one record's own TTL spreads to those below it. */
  private int inherited() {
    if (lastTtl == UNSTATED) {
      lastTtl = 0; // one error says it all
      throw new SyntaxException(
          "the record has no TTL: give it one, or put a line such as $TTL 1h above it");
    }
    if (soaTtl != UNSTATED && lastTtl != soaTtl && lastTtl != soaMinimum && !warnedOfInheritance) {
      warnedOfInheritance = true;
      warnings.accept(
          "there is no $TTL, so a record without a TTL gets the last one written, here " + lastTtl);
    }
    return lastTtl;
  }

  private static int minimumOf(RecordBuffer soa) {
    return (int) Soa.endingAt(soa.rdata(), soa.rdataLength()).minimum();
  }

  /** RFC 2181 section 8. */
  private int withinRange(int ttl) {
    if (ttl < 0) {
      warnings.accept("a TTL above " + Integer.MAX_VALUE + " counts as 0");
    }
    return Math.max(ttl, 0);
  }
}
