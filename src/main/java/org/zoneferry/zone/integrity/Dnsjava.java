package org.zoneferry.zone.integrity;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Compression;
import org.xbill.DNS.DNSInput;
import org.xbill.DNS.DNSOutput;
import org.xbill.DNS.Record;
import org.xbill.DNS.Tokenizer;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;

/** Hands records to dnsjava. */
final class Dnsjava {
  private Dnsjava() {}

  /** The record in dnsjava's class for its type; null if its data is malformed. */
  static @Nullable Record parse(ResourceRecord record) {
    try {
      return Record.newRecord(name(record.owner()), record.type(), DnsClass.IN, 0, record.rdata());
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /**
   * The record as canonical octets. Signatures cover those, and parsing could change or refuse
   * them.
   */
  static Record opaque(ResourceRecord record) {
    return new Opaque(record);
  }

  private static org.xbill.DNS.Name name(Name name) {
    try {
      return new org.xbill.DNS.Name(name.wire());
    } catch (IOException e) {
      throw new IllegalStateException("a name is always well formed", e);
    }
  }

  private static final class Opaque extends Record {
    private static final long serialVersionUID = 1;

    private byte[] rdata;

    Opaque(ResourceRecord record) {
      super(name(record.owner()), record.type(), DnsClass.IN, 0);
      rdata = record.canonicalRdata();
    }

    @Override
    protected void rrToWire(DNSOutput out, Compression compression, boolean canonical) {
      out.writeByteArray(rdata);
    }

    @Override
    protected void rrFromWire(DNSInput in) {
      rdata = in.readByteArray();
    }

    @Override
    protected String rrToString() {
      return unknownToString(rdata);
    }

    @Override
    protected void rdataFromString(Tokenizer text, org.xbill.DNS.Name origin) throws IOException {
      rdata = text.getHex(true);
    }

    /** An RRset compares each new record with all the others, so this must not copy. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Opaque that && Arrays.equals(rdata, that.rdata) && sameRRset(that);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(rdata);
    }
  }
}
