package org.zoneferry.cli;

import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.zoneferry.dns.Entropy;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.TsigAlgorithm;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "keygen", description = "Make a TSIG key, and print it as configuration.")
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
final class KeygenCommand extends BaseCommand {
  @Parameters(paramLabel = "NAME", description = "The key's name, the same on both servers.")
  private Name name;

  @Option(names = "--algorithm", paramLabel = "NAME", description = "Default: hmac-sha256.")
  private String algorithmName = "hmac-sha256";

  @Override
  public Integer call() {
    TsigAlgorithm algorithm =
        TsigAlgorithm.parse(algorithmName)
            .orElseThrow(
                () ->
                    wrongUsage(
                        "The algorithms are "
                            + Arrays.stream(TsigAlgorithm.values())
                                .map(TsigAlgorithm::label)
                                .collect(Collectors.joining(", "))));
    if (algorithm == TsigAlgorithm.HMAC_MD5) {
      err().println("warning: hmac-md5 is weak; use it only for a peer that knows nothing else");
    }
    String key = name.isRoot() ? "." : name.toString().replaceFirst("\\.$", "");
    String secret = Base64.getEncoder().encodeToString(Entropy.bytes(algorithm.macLength()));
    if (json) {
      printJson(
          new TreeMap<>(Map.of("name", key, "algorithm", algorithm.label(), "secret", secret)));
    } else {
      String quoted = key.matches("\\w[\\w.-]*") ? key : "'" + key.replace("'", "''") + "'";
      out()
          .printf(
              "keys:%n  %s:%n    algorithm: %s%n    secret: \"%s\"%n",
              quoted, algorithm.label(), secret);
    }
    return 0;
  }
}
