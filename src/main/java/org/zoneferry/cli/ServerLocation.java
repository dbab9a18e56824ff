package org.zoneferry.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.AdminAccess;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.store.StateDirectory;
import org.zoneferry.text.TextFile;

/**
 * Where a running server is. The address that it noted itself comes first, since the configuration
 * may have changed since it started, or be broken just now.
 *
 * @param addresses those to try, in order
 */
record ServerLocation(List<String> addresses, Path tokenFile) {
  private static final Pattern ADDRESS = Pattern.compile("([\\d.]+|\\[[\\w:.%]+]):\\d{1,5}");
  private static final Pattern STATE_DIR_LINE =
      Pattern.compile("(?m)(?:^[ \\t]*|\")state-dir\"?\\s*:[ \\t]*[\"']?([\\w/.@+-]+)");

  static ServerLocation ofStateDir(Path stateDir) {
    return notedIn(stateDir)
        .orElseThrow(
            () ->
                new CommandFailure(
                    "cannot read "
                        + StateDirectory.addressFile(stateDir)
                        + ": is a server running with this state directory?"));
  }

  static ServerLocation ofConfig(Path file) {
    try {
      AdminAccess access = ConfigReader.readAdmin(file);
      Stream<String> noted =
          notedIn(access.stateDir()).stream().flatMap(at -> at.addresses.stream());
      return new ServerLocation(
          Stream.concat(noted, Stream.of(addressOf(access.listen()))).distinct().toList(),
          StateDirectory.tokenFile(access.stateDir()));
    } catch (ConfigException e) {
      return likelyStateDir(file)
          .flatMap(ServerLocation::notedIn)
          .or(() -> notedIn(file.resolveSibling("state")))
          .orElseThrow(
              () ->
                  new CommandFailure(
                      requireNonNull(e.getMessage())
                          + "\nTo reach a running server all the same, give its --state-dir.",
                      e));
    }
  }

  /** How a program on this host reaches a listener. */
  static String addressOf(InetSocketAddress listen) {
    return listen.getAddress().isAnyLocalAddress()
        ? "127.0.0.1:" + listen.getPort()
        : Addresses.format(listen);
  }

  private static Optional<ServerLocation> notedIn(Path stateDir) {
    return textOf(StateDirectory.addressFile(stateDir))
        .map(String::strip)
        .filter(ADDRESS.asMatchPredicate())
        .map(address -> new ServerLocation(List.of(address), StateDirectory.tokenFile(stateDir)));
  }

  /** A mistake elsewhere in the file leaves this line as it was. */
  private static Optional<Path> likelyStateDir(Path brokenConfig) {
    return textOf(brokenConfig)
        .map(STATE_DIR_LINE::matcher)
        .filter(Matcher::find)
        .map(line -> brokenConfig.resolveSibling(line.group(1)));
  }

  private static Optional<String> textOf(Path file) {
    try {
      return Optional.of(TextFile.read(file));
    } catch (IOException absentOrPrivate) {
      return Optional.empty();
    }
  }
}
