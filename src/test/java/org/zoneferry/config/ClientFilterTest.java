package org.zoneferry.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Requester;

class ClientFilterTest {
  private final Random random = new Random(7);

  @Test
  void admitsExactlyWhomItsAccessListDoes() throws UnknownHostException {
    int admitted = 0;
    for (int round = 0; round < 500; round++) {
      List<AccessList.Rule> rules = new ArrayList<>();
      for (int i = random.nextInt(12); i > 0; i--) {
        InetAddress address = address();
        Name key = key();
        Network network = new Network(address, random.nextInt(address.getAddress().length * 8 + 1));
        rules.add(
            new AccessList.Rule(
                key != null && random.nextBoolean() ? null : network, key, random.nextInt(5) == 0));
      }
      AccessList list = new AccessList(rules);
      ClientFilter filter = new ClientFilter(list);
      for (int i = 0; i < 40; i++) {
        InetAddress client = address();
        Requester requester = new Requester();
        requester.address().set(client, 0);
        requester.setCredentials(key(), random.nextBoolean());
        boolean expected = list.allows(client, requester.key(), requester.isOverTls());
        assertThat(filter.includes(requester)).as("%s in %s", client, list).isEqualTo(expected);
        admitted += expected ? 1 : 0;
      }
    }
    assertThat(admitted).isBetween(2000, 18_000);
  }

  /** Few bits are set, so that networks often nest. */
  private InetAddress address() throws UnknownHostException {
    byte[] octets = new byte[random.nextBoolean() ? 4 : 16];
    for (int i = random.nextInt(3); i > 0; i--) {
      octets[random.nextInt(octets.length)] |= (byte) (1 << random.nextInt(8));
    }
    return InetAddress.getByAddress(octets);
  }

  private Name key() {
    return random.nextInt(4) == 0 ? Name.parse("key" + random.nextInt(2)) : null;
  }
}
