package org.zoneferry.admin;

import io.netty.handler.codec.http.HttpRequest;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import org.zoneferry.host.Daemons;

/** Finds a request's route, checks that it may go there, and starts its handler. */
final class Router implements AutoCloseable {
  private static final int THREADS = 8;

  private final Gate gate;
  private final Map<String, Route> routes = new HashMap<>();
  private final ExecutorService shared = Daemons.pool("admin", THREADS);
  private final ExecutorService single = Daemons.pool("admin", 1);

  Router(Gate gate, List<Route> all) {
    this.gate = gate;
    all.forEach(route -> routes.put(route.path(), route));
  }

  /** Runs on the event loop. */
  void dispatch(HttpRequest request, byte[] body, HttpReply reply) {
    HttpCall call = new HttpCall(reply, shared);
    call.run(
        () -> {
          URI target = targetOf(request);
          Route route = admit(request, target.getPath(), reply);
          call.readParameters(target.getRawQuery(), body, route.parameters());
          executorOf(route).execute(() -> call.run(() -> route.handler().writeTo(call)));
        });
  }

  void refuse(HttpError error, HttpReply reply) {
    new HttpCall(reply, shared).fail(error);
  }

  @Override
  public void close() {
    shared.shutdownNow();
    single.shutdownNow();
  }

  private Route admit(HttpRequest request, String path, HttpReply reply) {
    gate.checkSite(request.headers().get("Host"), request.headers().get("Origin"));
    Route route = routes.get(path);
    Route.Access access = route == null ? Route.Access.LOCAL : route.access();
    if (!gate.admits(access, request.headers().get("Authorization"))) {
      reply.setHeader("WWW-Authenticate", "Bearer");
      throw new HttpError(
          401, "this needs the bearer token in the file admin-token of the state directory");
    }
    if (route == null) {
      throw new HttpError(404, "there is no such route");
    }
    String method = request.method().name();
    if (!route.method().equals(method.equals("HEAD") ? "GET" : method)) {
      reply.setHeader("Allow", route.method());
      throw new HttpError(405, "this route takes " + route.method());
    }
    return route;
  }

  private Executor executorOf(Route route) {
    return switch (route.lane()) {
      case AT_ONCE -> Runnable::run;
      case SHARED -> shared;
      case ONE_AT_A_TIME -> single;
    };
  }

  private static URI targetOf(HttpRequest request) {
    try {
      return new URI(request.uri());
    } catch (URISyntaxException e) {
      throw HttpError.badRequest("the address is malformed: " + e.getReason());
    }
  }
}
