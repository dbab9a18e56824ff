package org.zoneferry.zonefile;

import java.io.IOException;
import java.util.Arrays;
import java.util.StringJoiner;
import org.xbill.DNS.Section;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;

/** Reads WKS, NSAP, NXT and A6 data through dnsjava, which is loaded only when one turns up. */
final class HistoricTypes {
  private HistoricTypes() {}

  static void parse(int type, Tokens tokens, Name origin, RdataWriter out) {
    StringJoiner text = new StringJoiner(" ");
    do {
      if (Characters.firstForeign(tokens.next("the data").text()).isPresent()
          || tokens.isQuoted()) {
        throw tokens.isNot(Type.toText(type) + " data");
      }
      text.add(tokens.text());
    } while (tokens.hasNext());
    byte[] record = toWire(type, text.toString(), origin);
    out.append(
        Arrays.copyOfRange(
            record, Name.ROOT.length() + ResourceRecord.FIXED_LENGTH, record.length));
  }

  private static byte[] toWire(int type, String text, Name origin) {
    try {
      return org.xbill.DNS.Record.fromString(
              org.xbill.DNS.Name.root,
              type,
              DnsClass.IN,
              0,
              text,
              new org.xbill.DNS.Name(origin.wire()))
          .toWire(Section.ANSWER);
    } catch (IOException | RuntimeException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("^<none>:[0-9]+: ", "");
      throw new SyntaxException("this is not " + Type.toText(type) + " data: " + cause);
    }
  }
}
