package org.zoneferry.zonefile;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

/** Single records as text. */
public final class RecordText {
  private RecordText() {}

  /** One line of ASCII with absolute names, and no line end. */
  public static String format(ResourceRecord record) {
    StringBuilder text = new StringBuilder();
    new RecordPrinter().print(record, text);
    return text.toString();
  }

  /** Whether the data has the fields of its type, as far as the type is known. */
  public static boolean isWellFormed(ResourceRecord record) {
    byte[] rdata = record.rdata();
    try {
      if (RdataPrinter.isMalformed(record.type(), ByteBuffer.wrap(rdata))) {
        return false;
      }
      DigestLengths.check(record.type(), rdata, rdata.length);
      return true;
    } catch (SyntaxException wrongDigest) {
      return false;
    }
  }

  /** The part of {@link #format} after the type. */
  public static String formatData(ResourceRecord record) {
    StringBuilder text = new StringBuilder();
    new RecordPrinter().printData(record, text);
    return text.toString();
  }

  /**
   * For people: as {@link #format}, but mail records that some servers cannot read keep their form.
   */
  public static String describe(ResourceRecord record) {
    if (!isHistoricMail(record)) {
      return format(record);
    }
    return format(new ResourceRecord(record.owner(), Type.PTR, record.ttl(), record.rdata()))
        .replace(" IN PTR ", " IN " + Type.toText(record.type()) + " ");
  }

  /** The part of {@link #describe} after the type. */
  public static String describeData(ResourceRecord record) {
    return formatData(
        isHistoricMail(record)
            ? new ResourceRecord(record.owner(), Type.PTR, record.ttl(), record.rdata())
            : record);
  }

  /** Their data is one name, like a PTR record's. */
  private static boolean isHistoricMail(ResourceRecord record) {
    return List.of(Type.MB, Type.MG, Type.MR, Type.MD, Type.MF).contains(record.type());
  }

  /**
   * Reads master-file text that has no $INCLUDE, without asking whether it makes a zone. A record
   * for which the text gives no TTL gets 0.
   *
   * @throws IllegalArgumentException with the line and the cause of the first error
   */
  public static List<ResourceRecord> parse(String text, Name origin) {
    List<ResourceRecord> records = new ArrayList<>();
    ZoneReader reader =
        new ZoneReader(
            origin, MasterFile.Options.DEFAULTS, record -> records.add(record.toRecord()));
    reader.readText(text);
    if (!reader.errors().isEmpty()) {
      Diagnostic first = reader.errors().get(0);
      throw new IllegalArgumentException("line " + first.line() + ": " + first.cause());
    }
    return records;
  }
}
