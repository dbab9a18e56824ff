package org.zoneferry.zonefile;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.xbill.DNS.Section;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.text.Characters;

/** Reads WKS, NSAP, NXT and A6 data through dnsjava, which is loaded only when one turns up. */
final class HistoricTypes {
  private static final int WKS = 11;

  private HistoricTypes() {}

  static void parse(int type, Tokens tokens, Name origin, RdataWriter out) {
    List<String> words = new ArrayList<>();
    do {
      if (Characters.firstForeign(tokens.next("the data").text()).isPresent()
          || tokens.isQuoted()) {
        throw tokens.isNot(Type.toText(type) + " data");
      }
      words.add(tokens.text());
    } while (tokens.hasNext());
    // dnsjava fails on WKS data with no ports, so it gets port 0, whose octet is dropped again.
    boolean portless = type == WKS && words.size() == 2;
    byte[] record = toWire(type, String.join(" ", words) + (portless ? " 0" : ""), origin);
    int rdataAt = Name.ROOT.length() + ResourceRecord.FIXED_LENGTH;
    out.append(Arrays.copyOfRange(record, rdataAt, record.length - (portless ? 1 : 0)));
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
