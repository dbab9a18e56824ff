package org.zoneferry.admin;

import java.util.Set;

/** One path of the admin interface. {@code parameters} are those of its query string. */
record Route(
    String method,
    String path,
    Access access,
    Lane lane,
    Set<String> parameters,
    HttpCall.Body<HttpCall> handler) {

  enum Access {
    ANYONE,
    /** Without a token on a loopback listener, and with one elsewhere. */
    LOCAL,
    /** It changes state or reveals records. */
    TOKEN
  }

  /**
   * Where the handler runs. It must not wait for a peer or a client there: see {@link HttpCall}.
   */
  enum Lane {
    /** On the event loop, for an answer that takes no work and must come however busy we are. */
    AT_ONCE,
    SHARED,
    /** For work that reads every zone. */
    ONE_AT_A_TIME
  }

  static Route get(
      String path, Access access, HttpCall.Body<HttpCall> handler, String... parameters) {
    return new Route("GET", path, access, Lane.SHARED, Set.of(parameters), handler);
  }

  static Route post(String path, HttpCall.Body<HttpCall> handler, String... parameters) {
    return new Route("POST", path, Access.TOKEN, Lane.SHARED, Set.of(parameters), handler);
  }

  Route in(Lane other) {
    return new Route(method, path, access, other, parameters, handler);
  }
}
