package org.zoneferry.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Addresses;

/** Decides whether a request may reach its route. */
final class Gate {
  private static final String BEARER = "Bearer ";

  private final boolean loopback;
  private final byte[] token;

  Gate(InetSocketAddress listener, String token) {
    loopback = listener.getAddress().isLoopbackAddress();
    this.token = token.getBytes(UTF_8);
  }

  /** A web page elsewhere must not reach a loopback listener, not even by rebinding its name. */
  void checkSite(@Nullable String host, @Nullable String origin) {
    if (loopback && host != null && !isLocal(host)) {
      throw new HttpError(
          403, "a loopback listener answers only to localhost and loopback addresses");
    }
    if (loopback && origin != null && !origin.equalsIgnoreCase("http://" + host)) {
      throw new HttpError(403, "requests from other sites are refused");
    }
  }

  boolean admits(Route.Access access, @Nullable String authorization) {
    if (access == Route.Access.ANYONE || (access == Route.Access.LOCAL && loopback)) {
      return true;
    }
    return authorization != null
        && authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(
            token, authorization.substring(BEARER.length()).strip().getBytes(UTF_8));
  }

  private static boolean isLocal(String hostHeader) {
    String host = hostHeader.replaceFirst(":[0-9]*$", "").replaceAll("^\\[|]$", "");
    return host.equalsIgnoreCase("localhost")
        || Addresses.parseLiteral(host).filter(InetAddress::isLoopbackAddress).isPresent();
  }
}
