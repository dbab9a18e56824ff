package org.zoneferry.transfer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Edns;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.Rcode;
import org.zoneferry.dns.Refusal;
import org.zoneferry.dns.TsigKey;

/** Explains a peer's error response to an operator. */
final class Rejections {
  private static final int MAX_QUOTED = 120;

  private Rejections() {}

  static PeerException explain(
      Message response, String request, String localAddress, @Nullable TsigKey key) {
    String us = localAddress + (key == null ? "" : " with key " + key);
    String said = Rcode.toText(response.rcode()) + extendedError(response);
    String explanation =
        switch (response.rcode()) {
          case Rcode.REFUSED ->
              "refused %s (%s): check that it has the zone and allows %s"
                  .formatted(request, said, us);
          case Rcode.NOTAUTH, Rcode.NXDOMAIN ->
              "refused %s (%s): check that it serves this zone and allows %s"
                  .formatted(request, said, us);
          case Rcode.SERVFAIL ->
              "failed %s (%s): check that the zone is loaded there and has not expired, and its limits on transfers"
                  .formatted(request, said);
          default -> "rejected %s (%s): check its logs".formatted(request, said);
        };
    return PeerException.rejection(explanation, key == null || response.isSigned(), response);
  }

  /** The peer's own words, made safe for a log line, or else the meaning of its code. */
  private static String extendedError(Message response) {
    byte[] option = response.option(Edns.EXTENDED_ERROR);
    if (option == null || option.length < 2) {
      return "";
    }
    if (option.length == 2 || option[2] == 0) {
      return ", " + Refusal.describe(Octets.u16(option, 0));
    }
    String text = new String(option, 2, Math.min(option.length - 2, MAX_QUOTED), US_ASCII);
    return ", \"" + text.replaceAll("[^ -~]", "?") + "\"";
  }
}
