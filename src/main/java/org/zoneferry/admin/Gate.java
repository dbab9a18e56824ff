package org.zoneferry.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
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
  void checkSite(Headers headers) {
    String host = headers.getFirst("Host");
    String origin = headers.getFirst("Origin");
    if (loopback && host != null && !isLocal(host)) {
      throw new HttpError(
          403, "a loopback listener answers only to localhost and loopback addresses");
    }
    if (loopback && origin != null && !origin.equalsIgnoreCase("http://" + host)) {
      throw new HttpError(403, "requests from other sites are refused");
    }
  }

  void checkToken(HttpExchange exchange, Route.Access access) {
    if (!admits(access, exchange.getRequestHeaders().getFirst("Authorization"))) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
      throw new HttpError(
          401, "this needs the bearer token in the file admin-token of the state directory");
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

  static void checkSize(HttpExchange exchange, int limit) throws IOException {
    long size = exchange.getRequestURI().toString().length();
    for (Map.Entry<String, List<String>> header : exchange.getRequestHeaders().entrySet()) {
      size += header.getKey().length() + header.getValue().stream().mapToLong(String::length).sum();
    }
    String declared = exchange.getRequestHeaders().getFirst("Content-Length");
    if (size + (declared == null ? 0 : Long.parseLong(declared)) > limit
        || size + exchange.getRequestBody().readNBytes(limit).length > limit) {
      throw new HttpError(
          413, "the request is larger than limits.admin-request-size, " + limit + " octets");
    }
  }

  private static boolean isLocal(String hostHeader) {
    String host = hostHeader.replaceFirst(":[0-9]*$", "").replaceAll("^\\[|]$", "");
    return host.equalsIgnoreCase("localhost")
        || Addresses.parseLiteral(host).filter(InetAddress::isLoopbackAddress).isPresent();
  }
}
