package org.zoneferry.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;

/** One request's parameters, and the ways to respond to it. */
final class HttpCall {
  private final HttpExchange exchange;
  private final Map<String, String> parameters = new HashMap<>();

  interface Body<T> {
    void writeTo(T out) throws IOException;
  }

  HttpCall(HttpExchange exchange) {
    this.exchange = exchange;
  }

  /** Reads the query string, refusing a parameter that the route does not know. */
  void readParameters(Set<String> known) {
    String query = exchange.getRequestURI().getRawQuery();
    for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      String name = URLDecoder.decode(parts[0], UTF_8);
      if (!known.contains(name)) {
        throw HttpError.badRequest(
            "unknown parameter \"" + name + "\"; this route takes " + new TreeSet<>(known));
      }
      parameters.put(name, parts.length == 1 ? "true" : URLDecoder.decode(parts[1], UTF_8));
    }
  }

  /** A parameter, parsed by a function that throws {@link IllegalArgumentException}. */
  <T> @Nullable T optional(String name, Function<String, T> parser) {
    String text = parameters.get(name);
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw HttpError.badRequest(name + ": " + e.getMessage());
    }
  }

  <T> T required(String name, Function<String, T> parser) {
    T value = optional(name, parser);
    if (value == null) {
      throw HttpError.badRequest("the parameter " + name + " is missing");
    }
    return value;
  }

  boolean has(String name) {
    return parameters.containsKey(name);
  }

  Name zone() {
    return required("zone", Name::parse).toLowerCase();
  }

  @Nullable Serial serial(String name) {
    return optional(name, Serial::parse);
  }

  boolean flag(String name) {
    String text = parameters.getOrDefault(name, "false");
    if (!text.equals("true") && !text.equals("false")) {
      throw HttpError.badRequest(name + " is true or false");
    }
    return text.equals("true");
  }

  int count(String name, int absent) {
    int value = requireNonNullElse(optional(name, Integer::valueOf), absent);
    if (value < 0) {
      throw HttpError.badRequest(name + " cannot be negative");
    }
    return value;
  }

  void json(int status, Body<Json> body) throws IOException {
    bytes(status, "application/json", out -> Json.writeObject(out, body));
  }

  void text(int status, Body<Writer> body) throws IOException {
    bytes(
        status,
        "text/plain; charset=utf-8",
        out -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          body.writeTo(writer);
          writer.flush();
        });
  }

  /** The stream is closed only after a whole body, so that a client can tell one cut short. */
  void bytes(int status, String contentType, Body<OutputStream> body) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", contentType);
    boolean headOnly = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, headOnly ? -1 : 0);
    if (!headOnly) {
      body.writeTo(exchange.getResponseBody());
    }
    exchange.close();
  }

  boolean hasResponded() {
    return exchange.getResponseCode() != -1;
  }
}
