package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Talks to a running server. */
final class AdminClient {
  private static final int CONNECT_MILLIS = 5000;

  private final Iterator<String> addresses;
  private final Path tokenFile;
  private String address;

  /** A JSON response; {@code good} is false if the server reports a failed outcome. */
  record Answer(boolean good, JsonNode body) {}

  /** A route and its parameters, of which null and false ones are left out. */
  static final class Request {
    private final String method;
    private final String route;
    private final StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");

    private Request(String method, String route) {
      this.method = method;
      this.route = route;
    }

    static Request get(String route) {
      return new Request("GET", route);
    }

    static Request post(String route) {
      return new Request("POST", route);
    }

    Request with(String name, @Nullable Object value) {
      if (value != null && !Boolean.FALSE.equals(value)) {
        query.add(name + "=" + URLEncoder.encode(value.toString(), UTF_8));
      }
      return this;
    }
  }

  interface Download {
    void from(InputStream body) throws IOException;
  }

  AdminClient(ServerLocation location) {
    addresses = location.addresses().iterator();
    address = addresses.next();
    tokenFile = location.tokenFile();
  }

  Answer ask(Request request) {
    try {
      HttpURLConnection connection = open(request);
      boolean good = connection.getResponseCode() == HttpURLConnection.HTTP_OK;
      JsonNode body = readJson(connection);
      if (!good
          && (connection.getResponseCode() != HttpURLConnection.HTTP_CONFLICT
              || body.size() == 1)) {
        throw refusal(connection, body);
      }
      return new Answer(good, body);
    } catch (IOException e) {
      throw noAnswer(e);
    }
  }

  /** Streams a response that may be too large to hold. */
  void download(Request request, Download download) {
    try {
      HttpURLConnection connection = open(request);
      if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw refusal(connection, readJson(connection));
      }
      try (InputStream body = connection.getInputStream()) {
        download.from(body);
      }
    } catch (IOException e) {
      throw noAnswer(e);
    }
  }

  private HttpURLConnection open(Request request) throws IOException {
    while (true) {
      try {
        HttpURLConnection connection = prepare(request);
        connection.connect();
        return connection;
      } catch (ConnectException e) {
        if (!addresses.hasNext()) {
          throw e;
        }
        address = addresses.next();
      }
    }
  }

  private HttpURLConnection prepare(Request request) throws IOException {
    URI url = URI.create("http://" + address + "/v1/" + request.route + request.query);
    HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod(request.method);
    connection.setConnectTimeout(CONNECT_MILLIS);
    if (Files.isReadable(tokenFile)) {
      connection.setRequestProperty(
          "Authorization", "Bearer " + Files.readString(tokenFile).strip());
    }
    return connection;
  }

  private JsonNode readJson(HttpURLConnection connection) throws IOException {
    boolean good = connection.getResponseCode() == HttpURLConnection.HTTP_OK;
    try (InputStream body = good ? connection.getInputStream() : connection.getErrorStream()) {
      return new ObjectMapper().readTree(requireNonNullElse(body, InputStream.nullInputStream()));
    } catch (JacksonException e) {
      throw new CommandFailure(
          "what listens on " + address + " is not Zoneferry: check admin.listen", e);
    }
  }

  private CommandFailure refusal(HttpURLConnection connection, JsonNode body) throws IOException {
    if (connection.getResponseCode() != HttpURLConnection.HTTP_UNAUTHORIZED) {
      return new CommandFailure(
          body.path("error").asText("HTTP status " + connection.getResponseCode()));
    }
    return new CommandFailure(
        Files.isReadable(tokenFile)
            ? "the server at "
                + address
                + " does not accept the token in "
                + tokenFile
                + ": check that it runs with this configuration"
            : "cannot read "
                + tokenFile
                + ", which this command needs: run it as the server's user");
  }

  private CommandFailure noAnswer(IOException e) {
    String what =
        e instanceof ConnectException
            ? "no server answers at " + address + ": is it running?"
            : "lost the server at " + address + ": " + e.getMessage();
    return new CommandFailure(what, e);
  }
}
