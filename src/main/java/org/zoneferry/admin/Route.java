package org.zoneferry.admin;

import java.util.Set;

/** One path of the admin interface. {@code parameters} are those of its query string. */
record Route(
    String method,
    String path,
    Access access,
    Set<String> parameters,
    HttpCall.Body<HttpCall> handler) {

  enum Access {
    ANYONE,
    /** Without a token on a loopback listener, and with one elsewhere. */
    LOCAL,
    /** It changes state or reveals records. */
    TOKEN
  }

  static Route get(
      String path, Access access, HttpCall.Body<HttpCall> handler, String... parameters) {
    return new Route("GET", path, access, Set.of(parameters), handler);
  }

  static Route post(String path, HttpCall.Body<HttpCall> handler, String... parameters) {
    return new Route("POST", path, Access.TOKEN, Set.of(parameters), handler);
  }
}
