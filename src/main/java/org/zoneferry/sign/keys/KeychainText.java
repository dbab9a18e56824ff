package org.zoneferry.sign.keys;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.SignSettings.Denial;
import org.zoneferry.dns.Serial;
import org.zoneferry.sign.crypto.SigningKey;
import org.zoneferry.store.SavedSigning;
import org.zoneferry.store.SavedState;

/** The stored form of a {@link Keychain}: a line for its state, then one for each key. */
public final class KeychainText {
  private static final String NONE = "-";

  private KeychainText() {}

  /** It holds the private keys, and begins with the generation. */
  public static String reveal(Keychain chain) {
    StepProgress progress = chain.progress();
    CacheTimes ttls = chain.ttls();
    StringBuilder text =
        new StringBuilder(
            line(
                chain.generation(),
                chain.step(),
                progress.began(),
                progress.serial(),
                progress.spread(),
                progress.parentAgreed(),
                chain.offered(),
                ttls.data(),
                ttls.keys(),
                ttls.ds(),
                chain.denial()));
    chain
        .keys()
        .forEach(
            key -> text.append(line(key.key().reveal(), key.role(), key.standing(), key.since())));
    return text.toString();
  }

  /** A state from the store, with its keys ready for use. */
  public static SavedState opened(SavedState state) {
    SavedSigning stored = requireNonNull(state.signing());
    return state.withSigning(new SavedSigning(parse(stored.keys().reveal()), stored.upstream()));
  }

  public static Keychain parse(String text) {
    List<String[]> lines = text.lines().map(line -> line.split(" ", -1)).toList();
    List<HeldKey> keys =
        lines.stream()
            .skip(1)
            .map(
                key ->
                    new HeldKey(
                        SigningKey.parse(key[0]),
                        HeldKey.Role.valueOf(key[1]),
                        HeldKey.Standing.valueOf(key[2]),
                        Instant.parse(key[3])))
            .toList();
    String[] state = lines.get(0);
    StepProgress progress =
        new StepProgress(
            Instant.parse(state[2]),
            optional(state[3], Serial::parse),
            optional(state[4], Instant::parse),
            optional(state[5], Instant::parse));
    CacheTimes ttls =
        new CacheTimes(
            Long.parseLong(state[7]), Long.parseLong(state[8]), Long.parseLong(state[9]));
    return new Keychain(
        Long.parseLong(state[0]),
        keys,
        KeyStep.valueOf(state[1]),
        progress,
        Boolean.parseBoolean(state[6]),
        ttls,
        Denial.valueOf(state[10]));
  }

  private static String line(@Nullable Object... words) {
    return Arrays.stream(words)
        .map(word -> Objects.toString(word, NONE))
        .collect(Collectors.joining(" ", "", "\n"));
  }

  private static <T> @Nullable T optional(String word, Function<String, T> parser) {
    return word.equals(NONE) ? null : parser.apply(word);
  }
}
