package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.ResourceRecord;

/** Prints records so that they read back exactly, here and in other servers. One thread's tool. */
final class RecordPrinter {
  private final Tokens tokens = new Tokens();
  private final RecordBuffer readBack = new RecordBuffer();
  private final RdataParser parser =
      new RdataParser(tokens, new NameParser(Name.ROOT), readBack, warning -> {});

  void print(ResourceRecord record, StringBuilder out) {
    RdataPrinter.name(ByteBuffer.wrap(record.owner().wire()), out);
    out.append(' ').append(Integer.toUnsignedLong(record.ttl())).append(" IN ");
    out.append(TextFormat.portableName(record.type())).append(' ');
    printData(record, out);
  }

  void printData(ResourceRecord record, StringBuilder out) {
    int start = out.length();
    byte[] rdata = record.rdata();
    TextFormat format = TextFormat.of(record.type());
    if (format != null
        && format.portable()
        && RdataPrinter.print(format, ByteBuffer.wrap(rdata), out)) {
      String text = out.substring(start);
      if (readsBack(text, record) && PeerLimits.allow(record.type(), text)) {
        return;
      }
    }
    out.setLength(start);
    out.append("\\# ").append(rdata.length).append(rdata.length == 0 ? "" : " ");
    BinaryText.HEX.print(ByteBuffer.wrap(rdata), rdata.length, out);
  }

  private boolean readsBack(String text, ResourceRecord record) {
    try {
      Tokenizer.split(text.getBytes(US_ASCII), tokens);
      parser.parse(record.type());
    } catch (SyntaxException e) {
      return false;
    }
    return !text.isEmpty()
        && Arrays.equals(
            readBack.rdata(), 0, readBack.rdataLength(), record.rdata(), 0, record.rdata().length);
  }
}
