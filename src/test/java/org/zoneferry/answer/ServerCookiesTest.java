package org.zoneferry.answer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.config.Addresses;
import org.zoneferry.dns.AddressBuffer;

class ServerCookiesTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final AddressBuffer CLIENT = address("198.51.100.100");
  private static final long TIME = 1559731985;
  private static final long DAY = 86_400;

  /** The examples of RFC 9018 appendices A.1 and A.4. */
  @ParameterizedTest
  @CsvSource({
    "e5e973e5a6b2a43f48e7dc849e37bfcf, 198.51.100.100, 1559731985,"
        + " 2464c4abcf10c957010000005cf79f111f8130c3eee29480",
    "445536bcd2513298075a5d379663c962, 2001:db8:220:1:59de:d0f4:8769:82b8, 1559741961,"
        + " 22681ab97d52c298010000005cf7c609a6bb79d16625507a"
  })
  void makesTheCookieThatOtherServersWould(String secret, String client, long time, String cookie) {
    byte[] made = new byte[ServerCookies.LENGTH];
    new ServerCookies(HEX.parseHex(secret))
        .renew(HEX.parseHex(cookie.substring(0, 16)), 0, address(client), time, made);
    assertThat(HEX.formatHex(made)).isEqualTo(cookie);
  }

  @Test
  void aCookieHoldsForOneAddressAndOneHour() {
    ServerCookies cookies = new ServerCookies(new byte[ServerCookies.SECRET_LENGTH]);
    byte[] cookie = make(cookies, TIME);
    assertThat(cookies.isValid(cookie, 0, cookie.length, CLIENT, TIME + 3600)).isTrue();
    assertThat(cookies.isValid(cookie, 0, cookie.length, CLIENT, TIME + 3601)).isFalse();
    assertThat(cookies.isValid(cookie, 0, cookie.length, CLIENT, TIME - 301)).isFalse();
    assertThat(cookies.isValid(cookie, 0, cookie.length, address("127.0.0.1"), TIME)).isFalse();
  }

  @Test
  void aRandomSecretChangesDailyAndItsLastCookiesStayGood() {
    ServerCookies cookies = ServerCookies.random();
    make(cookies, TIME);
    byte[] last = make(cookies, TIME + DAY - 1);
    assertThat(make(cookies, TIME + DAY - 1)).isEqualTo(last);

    assertThat(cookies.isValid(last, 0, last.length, CLIENT, TIME + DAY + 60)).isTrue();
    assertThat(make(cookies, TIME + DAY - 1)).isNotEqualTo(last);
  }

  private static byte[] make(ServerCookies cookies, long time) {
    byte[] cookie = new byte[ServerCookies.LENGTH];
    cookies.renew(new byte[ServerCookies.CLIENT_LENGTH], 0, CLIENT, time, cookie);
    return cookie;
  }

  private static AddressBuffer address(String literal) {
    return AddressBuffer.of(Addresses.parseLiteral(literal).orElseThrow());
  }
}
