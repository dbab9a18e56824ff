package org.zoneferry.answer;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Instant;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.zoneferry.config.Addresses;
import org.zoneferry.testing.Ports;

class ServerCookiesTest {
  private static final HexFormat HEX = HexFormat.of();

  // The example of RFC 9018 appendix A.1.
  private final ServerCookies cookies =
      new ServerCookies(HEX.parseHex("e5e973e5a6b2a43f48e7dc849e37bfcf"));
  private final InetAddress client = Addresses.parseLiteral("198.51.100.100").orElseThrow();
  private final Instant time = Instant.ofEpochSecond(1559731985);

  @Test
  void makesTheCookieThatOtherServersWould() {
    assertThat(HEX.formatHex(cookies.renew(HEX.parseHex("2464c4abcf10c957"), client, time)))
        .isEqualTo("2464c4abcf10c957010000005cf79f111f8130c3eee29480");
  }

  @Test
  void aCookieHoldsForOneAddressAndOneHour() {
    byte[] cookie = cookies.renew(new byte[8], client, time);
    assertThat(cookies.isValid(cookie, client, time.plusSeconds(3600))).isTrue();
    assertThat(cookies.isValid(cookie, client, time.plusSeconds(3601))).isFalse();
    assertThat(cookies.isValid(cookie, client, time.minusSeconds(301))).isFalse();
    assertThat(cookies.isValid(cookie, Ports.LOOPBACK, time)).isFalse();
  }
}
