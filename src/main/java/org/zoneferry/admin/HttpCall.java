package org.zoneferry.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Addresses;
import org.zoneferry.config.ZoneNames;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Serial;

/**
 * One request's parameters, and the ways to respond to it. None of them waits: an outcome is taken
 * up when it is there, and a long body is produced as the client reads it.
 */
final class HttpCall {
  private static final int CHUNK_OCTETS = 64 << 10;
  private static final String JSON = "application/json";
  private static final String TEXT = "text/plain; charset=utf-8";

  private final HttpReply reply;
  private final Executor threads;
  private final Map<String, List<String>> parameters = new HashMap<>();
  private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();

  private Set<String> known = Set.of();
  private byte[] body = {};

  interface Body<T> {
    void writeTo(T out) throws IOException;
  }

  interface Step {
    void run() throws IOException;
  }

  /** Writes a little more of a body, and says whether any is left. */
  interface Pieces {
    boolean writeNext() throws IOException;
  }

  HttpCall(HttpReply reply, Executor threads) {
    this.reply = reply;
    this.threads = threads;
  }

  /** Reads the query string, refusing a parameter that the route does not know. */
  void readParameters(@Nullable String query, byte[] content, Set<String> names) {
    body = content;
    known = names;
    for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      add(
          URLDecoder.decode(parts[0], UTF_8),
          parts.length == 1 ? "true" : URLDecoder.decode(parts[1], UTF_8));
    }
  }

  /** Takes further parameters from a body that is a JSON object, with arrays for repeated ones. */
  void readJsonBody() {
    try (JsonParser json = body.length == 0 ? null : new JsonFactory().createParser(body)) {
      if (json != null && json.nextToken() != JsonToken.START_OBJECT) {
        throw HttpError.badRequest("the body must be a JSON object");
      }
      while (json != null && json.nextToken() == JsonToken.FIELD_NAME) {
        String name = json.currentName();
        if (json.nextToken() != JsonToken.START_ARRAY) {
          add(name, json);
        } else {
          while (json.nextToken() != JsonToken.END_ARRAY) {
            add(name, json);
          }
        }
      }
    } catch (IOException e) {
      throw HttpError.badRequest("the body is not well-formed JSON");
    }
  }

  String client() {
    return Addresses.format(reply.client());
  }

  private void add(String name, JsonParser value) throws IOException {
    if (!value.currentToken().isScalarValue()) {
      throw HttpError.badRequest(name + " takes text, a number or an array of them");
    }
    if (value.currentToken() != JsonToken.VALUE_NULL) {
      add(name, value.getText());
    }
  }

  private void add(String name, String value) {
    if (!known.contains(name)) {
      throw HttpError.badRequest(
          "unknown parameter \"" + name + "\"; this route takes " + new TreeSet<>(known));
    }
    parameters.computeIfAbsent(name, first -> new ArrayList<>()).add(value);
  }

  /** The values of a parameter that may be repeated. */
  List<String> all(String name) {
    return parameters.getOrDefault(name, List.of());
  }

  /** A parameter, parsed by a function that throws {@link IllegalArgumentException}. */
  <T> @Nullable T optional(String name, Function<String, T> parser) {
    List<String> values = all(name);
    try {
      return values.isEmpty() ? null : parser.apply(values.get(values.size() - 1));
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
    return required("zone", ZoneNames::parse).toLowerCase();
  }

  @Nullable Serial serial(String name) {
    return optional(name, Serial::parse);
  }

  boolean flag(String name) {
    String text = requireNonNullElse(optional(name, given -> given), "false");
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

  /** The threads on which handlers run. */
  Executor threads() {
    return threads;
  }

  /** Responds once a result is there. */
  <T> void when(CompletableFuture<T> result, Body<T> respond) {
    // Not as a stage of the future, which would swallow an error.
    result.whenComplete(
        (value, failure) -> threads.execute(() -> run(() -> respond.writeTo(result.join()))));
  }

  /** Gives up a result, and the connection, if the client leaves before it is there. */
  void cancelIfClientLeaves(CompletableFuture<?> result) {
    reply
        .departure()
        .thenRun(
            () -> {
              if (!result.isDone()) {
                reply.abort();
                result.cancel(false);
              }
            });
  }

  void json(int status, Body<Json> body) throws IOException {
    bytes(status, JSON, out -> Json.writeObject(out, body));
  }

  /** An object whose last field is a list that may be very long. */
  <T> void jsonList(Body<Json> first, String name, Iterator<T> values, Json.Fields<T> fields)
      throws IOException {
    reply.setStatus(200, JSON);
    send(Json.writeInPieces(unsent, first, name, values, fields));
  }

  void text(int status, Body<Writer> body) throws IOException {
    bytes(
        status,
        TEXT,
        out -> {
          Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          body.writeTo(writer);
          writer.flush();
        });
  }

  void lines(Iterator<String> lines) throws IOException {
    reply.setStatus(200, TEXT);
    send(
        () -> {
          if (lines.hasNext()) {
            unsent.writeBytes(lines.next().getBytes(UTF_8));
            unsent.write('\n');
          }
          return lines.hasNext();
        });
  }

  /** A body that is written whole before it is sent. */
  void bytes(int status, String contentType, Body<OutputStream> body) throws IOException {
    reply.setStatus(status, contentType);
    body.writeTo(unsent);
    send(() -> false);
  }

  /** Sends all of a stream, which it closes in any case. */
  void copy(String contentType, InputStream content) throws IOException {
    reply.setStatus(200, contentType);
    reply.closeAfterwards(content);
    send(
        () -> {
          byte[] chunk = content.readNBytes(CHUNK_OCTETS);
          unsent.writeBytes(chunk);
          return chunk.length == CHUNK_OCTETS;
        });
  }

  /** Runs a step towards the response, unless nobody is left to read it. */
  void run(Step step) {
    try {
      if (reply.isOpen()) {
        step.run();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      fail(HttpError.of(e));
    }
  }

  void fail(HttpError error) {
    if (reply.hasBegun()) {
      reply.abort();
      return;
    }
    unsent.reset();
    try {
      json(error.status(), json -> json.put("error", error.getMessage()));
    } catch (IOException e) {
      reply.abort();
    }
  }

  private void send(Pieces body) throws IOException {
    boolean more = body.writeNext();
    while (more && unsent.size() < CHUNK_OCTETS) {
      more = body.writeNext();
    }
    byte[] chunk = unsent.toByteArray();
    unsent.reset();
    reply
        .send(chunk, !more)
        .thenAccept(
            wantsMore -> {
              if (wantsMore) {
                threads.execute(() -> run(() -> send(body)));
              }
            });
  }
}
