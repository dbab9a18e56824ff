package org.zoneferry.config.migrate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.zoneferry.testing.PeerServer.Kind;

/** What an operator means a zone's settings to be, whichever server they are written for. */
record Intent(String name, List<Rule> transfer, List<Rule> query, List<Integer> notified) {
  /** The clients are 10.0.0.0 to 10.0.0.15. */
  static final int HOSTS = 16;

  static final List<String> KEYS = List.of("k1", "k2");

  /** The first rule that matches decides. An empty key stands for any or none. */
  record Rule(boolean allows, int first, int size, String key) {
    String network() {
      return address(first) + "/" + (32 - Integer.numberOfTrailingZeros(size));
    }

    String range() {
      return address(first) + "-" + address(first + size - 1);
    }

    boolean matches(int host, String signer) {
      return host >= first && host < first + size && (key.isEmpty() || key.equals(signer));
    }
  }

  static String address(int host) {
    return "10.0.0." + host;
  }

  /** A zone that this server can express. No query rules means that everyone may ask. */
  static Intent random(String name, Kind kind, Random random) {
    List<Rule> transfer = rules(random.nextInt(5), true, random);
    List<Rule> query = rules(random.nextInt(2) * random.nextInt(4), kind != Kind.KNOT, random);
    if (kind == Kind.NSD) { // BLOCKED wins wherever it stands.
      transfer.sort(Comparator.comparing(Rule::allows));
      query.sort(Comparator.comparing(Rule::allows));
    }
    List<Integer> notified = random.ints(random.nextInt(3), 1, HOSTS).distinct().boxed().toList();
    return new Intent(name, transfer, query, notified);
  }

  boolean mayTransfer(int host, String key) {
    return decide(transfer, host, key);
  }

  boolean mayQuery(int host, String key) {
    return query.isEmpty() || decide(query, host, key) || mayTransfer(host, key);
  }

  private static boolean decide(List<Rule> rules, int host, String key) {
    return rules.stream().filter(rule -> rule.matches(host, key)).limit(1).anyMatch(Rule::allows);
  }

  private static List<Rule> rules(int count, boolean mayDenyOrSign, Random random) {
    return new ArrayList<>(
        IntStream.range(0, count)
            .mapToObj(
                i -> {
                  int size = 1 << random.nextInt(5);
                  int kind = mayDenyOrSign ? random.nextInt(4) : 0;
                  String key = kind == 1 ? KEYS.get(random.nextInt(KEYS.size())) : "";
                  return new Rule(kind != 2, random.nextInt(HOSTS / size) * size, size, key);
                })
            .toList());
  }
}
