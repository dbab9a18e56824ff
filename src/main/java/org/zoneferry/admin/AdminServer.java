package org.zoneferry.admin;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.zoneferry.net.ListenException;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.replication.Futures;
import org.zoneferry.replication.NotFoundException;
import org.zoneferry.replication.Threads;
import org.zoneferry.store.StoreException;
import org.zoneferry.zone.ZoneTooLargeException;

/** The admin listener. Each request has a thread to itself, so its handler may block. */
public final class AdminServer implements AutoCloseable {
  private static final ThrottledLog LOG = new ThrottledLog(AdminServer.class);
  private static final int MAX_REQUESTS = 128;
  private static final String CONTENT_POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  static {
    // The JDK's server takes its limits from system properties.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "3600");
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "512");
  }

  private final Administered server;
  private final Gate gate;
  private final Map<String, Route> routes = new HashMap<>();
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0, MAX_REQUESTS, 30, TimeUnit.SECONDS, new SynchronousQueue<>(), Threads.named("admin"));
  private final HttpServer http;

  public AdminServer(Administered server, String token) throws ListenException {
    this.server = server;
    InetSocketAddress address = server.config().adminListen();
    gate = new Gate(address, token);
    Stream.of(
            new StatusRoutes(server).routes(),
            new CommandRoutes(server).routes(),
            new RecordRoutes(server).routes(),
            PageRoutes.routes())
        .flatMap(List::stream)
        .forEach(route -> routes.put(route.path(), route));
    try {
      http = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw ListenException.binding("admin.listen", address, e);
    }
    http.setExecutor(threads);
    http.createContext("/", this::handle);
    http.start();
  }

  @Override
  public void close() {
    http.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    exchange.getResponseHeaders().set("Cache-Control", "no-store");
    exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
    exchange.getResponseHeaders().set("Content-Security-Policy", CONTENT_POLICY);
    HttpCall call = new HttpCall(exchange);
    try {
      Route route = admit(exchange);
      call.readParameters(route.parameters());
      route.handler().writeTo(call);
    } catch (RuntimeException e) {
      HttpError error = explain(e);
      if (call.hasResponded()) {
        throw e; // dropping the connection tells the client that the body is incomplete
      }
      call.json(error.status(), json -> json.put("error", error.getMessage()));
    }
  }

  private Route admit(HttpExchange exchange) throws IOException {
    gate.checkSite(exchange.getRequestHeaders());
    Gate.checkSize(exchange, server.config().limits().adminRequestSize());
    Route route = routes.get(exchange.getRequestURI().getPath());
    gate.checkToken(exchange, route == null ? Route.Access.LOCAL : route.access());
    if (route == null) {
      throw new HttpError(404, "there is no such route");
    }
    if (!route
        .method()
        .equals(exchange.getRequestMethod().equals("HEAD") ? "GET" : exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", route.method());
      throw new HttpError(405, "this route takes " + route.method());
    }
    return route;
  }

  private static HttpError explain(RuntimeException failure) {
    Throwable cause = Futures.cause(failure);
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof HttpError error) {
      return error;
    }
    if (cause instanceof NotFoundException) {
      return new HttpError(404, message);
    }
    if (cause instanceof StoreException || cause instanceof ZoneTooLargeException) {
      return new HttpError(500, "local fault: " + message);
    }
    if (cause instanceof CancellationException) {
      return new HttpError(409, "the zone was removed meanwhile");
    }
    LOG.warn("an admin request failed", cause);
    return new HttpError(500, "local fault: " + cause + "; the log has the details");
  }
}
