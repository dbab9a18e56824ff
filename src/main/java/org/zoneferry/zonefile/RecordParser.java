package org.zoneferry.zonefile;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Type;

/** Reads records, and remembers what one passes on to the next: its owner and its TTL. */
final class RecordParser {
  private final Name zone;
  private final Tokens tokens;
  private final NameParser names;
  private final Consumer<String> warnings;
  private final RecordBuffer record = new RecordBuffer();
  private final RdataParser rdata;
  private final RecordTtls ttls;
  private int statedTtl;
  private boolean pastSoa;
  private boolean warnedOfTsig;

  /** What an $INCLUDE or $GENERATE leaves as it found it (RFC 1035 section 5.1). */
  record Scope(Name origin, byte[] owner) {}

  RecordParser(Name zone, Tokens tokens, NameParser names, Consumer<String> warnings) {
    this.zone = zone;
    this.tokens = tokens;
    this.names = names;
    this.warnings = warnings;
    ttls = new RecordTtls(warnings);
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
    if (type == Type.SOA && !pastSoa) {
      pastSoa = true;
      if (hasOwner && record.ownerLength() == 1 && names.takeRootForZone()) {
        setOwner(zone.wire());
      }
    }
    record.setType(type);
    try {
      rdata.parse(type);
    } catch (SyntaxException e) {
      throw ProviderFeatures.explainData(type, tokens, e);
    }
    record.setTtl(ttls.of(record, statedTtl));
    return record;
  }

  RecordTtls ttls() {
    return ttls;
  }

  /** Whether the zone's SOA has been read. */
  boolean isPastSoa() {
    return pastSoa;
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
      record.setOwnerLength(names.parseOwner(tokens.next("an owner"), record.owner()));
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
    statedTtl = RecordTtls.UNSTATED;
    while (true) {
      tokens.next("a record type");
      if (statedTtl == RecordTtls.UNSTATED && tokens.startsWithDigit()) {
        statedTtl = ttls.parse(tokens);
      } else if (tokens.is("ANY") && tokens.skip("TSIG")) {
        return skipSignature();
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
        if (ProviderFeatures.isAge(tokens)) {
          ttls.followWindows();
        } else if (!tokens.is("CLASS1")) {
          throw notAType();
        }
      }
    }
  }

  /** dig prints the signature of each message among the records of a transfer. */
  private int skipSignature() {
    if (!warnedOfTsig) {
      warnedOfTsig = true;
      warnings.accept(
          "skipped, here and below, because a TSIG line is part of a message, not of the zone");
    }
    return Mnemonics.NO_TYPE;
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
}
