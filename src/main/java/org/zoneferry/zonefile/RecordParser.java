package org.zoneferry.zonefile;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Soa;
import org.zoneferry.dns.Type;

/** Reads records, and remembers what one passes on to the next: its owner and its TTL. */
final class RecordParser {
  private static final int UNKNOWN = -1;

  private final Name zone;
  private final Tokens tokens;
  private final NameParser names;
  private final Consumer<String> warnings;
  private final RecordBuffer record = new RecordBuffer();
  private final RdataParser rdata;
  private int defaultTtl = UNKNOWN;
  private int lastTtl = UNKNOWN;
  private int statedTtl;
  private boolean warnedOfAutomaticTtl;

  /** What an $INCLUDE or $GENERATE leaves as it found it (RFC 1035 section 5.1). */
  record Scope(Name origin, byte[] owner) {}

  RecordParser(Name zone, Tokens tokens, NameParser names, Consumer<String> warnings) {
    this.zone = zone;
    this.tokens = tokens;
    this.names = names;
    this.warnings = warnings;
    rdata = new RdataParser(tokens, names, record, warnings);
    setOwner(zone.wire());
  }

  /** Reads the entry in the tokens; null if it is one that is skipped. */
  @Nullable RecordBuffer parse() {
    boolean hasOwner = !tokens.isIndented();
    if (hasOwner) {
      owner();
    }
    int type = ttlClassAndType();
    if (type == Mnemonics.NO_TYPE) {
      return null;
    }
    if (hasOwner && names.repeatedZone()) {
      ownerRepeatsZone(type);
    }
    record.setType(type);
    try {
      rdata.parse(type);
    } catch (SyntaxException e) {
      throw ProviderFeatures.explainData(type, tokens, e);
    }
    record.setTtl(ttl());
    return record;
  }

  /** Reads the current word as the value of $TTL (RFC 2308 section 4). */
  void parseDefaultTtl() {
    defaultTtl = parseTtl();
  }

  /** Lets records go without a TTL. */
  void assumeTtl(int ttl) {
    lastTtl = ttl;
  }

  Scope scope() {
    return new Scope(names.origin(), Arrays.copyOf(record.owner(), record.ownerLength()));
  }

  void restore(Scope scope) {
    names.setOrigin(scope.origin);
    setOwner(scope.owner);
  }

  private void owner() {
    try {
      record.setOwnerLength(names.parse(tokens.next("an owner"), record.owner(), 0));
    } catch (SyntaxException e) {
      // Indented lines that follow are still checked, under a name where they clash with nothing.
      setOwner(Name.parse("unreadable.invalid").wire());
      throw e;
    }
  }

  private void setOwner(byte[] wire) {
    System.arraycopy(wire, 0, record.owner(), 0, wire.length);
    record.setOwnerLength(wire.length);
  }

  /** Cloudflare exports the SOA's owner without its final dot. */
  private void ownerRepeatsZone(int type) {
    if (type == Type.SOA && record.ownerLength() == zone.length() - 1 + names.origin().length()) {
      setOwner(zone.wire());
      warnings.accept("the SOA's owner lacks its final dot, and is read as " + zone);
    } else {
      names.warnOfMissingDot(record.owner(), 0);
    }
  }

  /** The TTL and the class are optional, and come in either order. */
  private int ttlClassAndType() {
    statedTtl = UNKNOWN;
    while (true) {
      tokens.next("a record type");
      if (statedTtl == UNKNOWN && tokens.startsWithDigit()) {
        statedTtl = parseTtl();
      } else if (!tokens.is("IN")) {
        int type = Mnemonics.findType(tokens);
        if (type != Mnemonics.NO_TYPE) {
          return dataType(type);
        }
        if (ProviderFeatures.isWins(tokens)) {
          warnings.accept(
              "skipped, because "
                  + tokens.upperCaseText()
                  + " lookups are a feature of Windows DNS, not records");
          return Mnemonics.NO_TYPE;
        }
        if (!tokens.is("CLASS1") && !ProviderFeatures.isAge(tokens)) {
          throw notAType();
        }
      }
    }
  }

  private int dataType(int type) {
    if (!Type.isData(type)) {
      throw tokens.isNot("a type of record that a zone can hold");
    }
    return type;
  }

  private SyntaxException notAType() {
    if (tokens.upperCaseText().matches("CH|CHAOS|HS|HESIOD|CS|CLASS[0-9]+")) {
      return new SyntaxException("the class is " + tokens.text() + ", but only IN is served");
    }
    String hint = tokens.isIndented() ? " (an owner must start in the first column)" : "";
    return ProviderFeatures.explainType(tokens, tokens.isNot("a record type" + hint));
  }

  private int parseTtl() {
    int ttl = Numbers.period(tokens);
    if (ttl == 1 && !warnedOfAutomaticTtl) {
      warnedOfAutomaticTtl = true;
      warnings.accept(
          "a TTL of 1 is served as one second, here and below: in a Cloudflare export it stands for \"automatic\", which is 300");
    }
    return withinRange(ttl);
  }

  /** RFC 2181 section 8. */
  private int withinRange(int ttl) {
    if (ttl < 0) {
      warnings.accept("a TTL above " + Integer.MAX_VALUE + " counts as 0");
    }
    return Math.max(ttl, 0);
  }

  private int ttl() {
    if (statedTtl != UNKNOWN) {
      lastTtl = statedTtl;
      return statedTtl;
    }
    if (defaultTtl == UNKNOWN && lastTtl == UNKNOWN) {
      if (record.type() != Type.SOA) {
        lastTtl = 0; // one error says it all
        throw new SyntaxException(
            "the record has no TTL: give it one, or put a line such as $TTL 1h above it");
      }
      defaultTtl = withinRange((int) Soa.endingAt(record.rdata(), record.rdataLength()).minimum());
      warnings.accept(
          "there is no $TTL, so records without a TTL get the SOA's minimum, " + defaultTtl);
    }
    return defaultTtl != UNKNOWN ? defaultTtl : lastTtl;
  }
}
