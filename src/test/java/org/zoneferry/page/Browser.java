package org.zoneferry.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.TestServer;
import org.zoneferry.testing.Tools;

/** A headless Chromium, driven through the few W3C WebDriver commands that the tests need. */
final class Browser implements AutoCloseable {
  static final String TAB = "\uE004";
  static final String ENTER = "\uE007";
  static final String ESCAPE = "\uE00C";
  static final String DOWN = "\uE015";

  private static final String FLAGS =
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
          + " --disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server"
          + " --window-size=1200,900";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Process driver;
  private String base;

  Browser(Path profile) throws IOException {
    List<String> flags = new ArrayList<>(List.of(FLAGS.split(" ")));
    flags.add("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    flags.add("--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox"); // Chromium's sandbox refuses root
    }
    Map<String, Object> capabilities =
        Map.of(
            "goog:chromeOptions", Map.of("binary", Tools.require("chromium"), "args", flags),
            "goog:loggingPrefs", Map.of("browser", "SEVERE"));
    int port = Ports.free();
    base = "http://127.0.0.1:" + port;
    driver =
        new ProcessBuilder(Tools.require("chromedriver"), "--port=" + port)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      eventually(() -> TestServer.send(request("/status")));
      JsonNode session =
          post("/session", Map.of("capabilities", Map.of("alwaysMatch", capabilities)));
      base += "/session/" + session.path("sessionId").asText();
    } catch (RuntimeException | AssertionError e) {
      kill();
      throw e;
    }
  }

  void open(String url) {
    post("/url", Map.of("url", url));
  }

  JsonNode script(String body, Object... arguments) {
    return post("/execute/sync", Map.of("script", body, "args", List.of(arguments)));
  }

  /** The text of each visible element that a CSS selector matches. */
  List<String> texts(String selector) {
    return script(
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.innerText)",
            selector)
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  void awaitText(String selector, String... parts) {
    eventually(() -> assertThat(String.join("\n", texts(selector))).as(selector).contains(parts));
  }

  String focusedText() {
    return script("return document.activeElement.innerText").asText();
  }

  /** Clicks an element once it is there. */
  void click(String selector) {
    eventually(
        () -> {
          JsonNode element = post("/element", Map.of("using", "css selector", "value", selector));
          post("/element/" + element.elements().next().asText() + "/click", Map.of());
        });
  }

  /** Presses keys, wherever the focus is. */
  void press(String keys) {
    List<Map<String, String>> strokes =
        keys.chars()
            .mapToObj(Character::toString)
            .flatMap(
                key ->
                    Stream.of("keyDown", "keyUp").map(type -> Map.of("type", type, "value", key)))
            .toList();
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "key", "id", "keyboard", "actions", strokes))));
  }

  /** Sends a command of the Chrome DevTools Protocol. */
  JsonNode devTools(String command, Map<String, Object> parameters) {
    return post("/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
  }

  /** Script errors and breaches of the content policy since the last call. */
  List<String> errors() {
    return post("/se/log", Map.of("type", "browser"))
        .valueStream()
        .filter(entry -> !entry.path("source").asText().equals("network"))
        .map(entry -> entry.path("message").asText())
        .toList();
  }

  @Override
  public void close() {
    try {
      TestServer.send(request("").DELETE());
    } finally {
      kill();
    }
  }

  private void kill() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }

  private JsonNode post(String path, Map<String, ?> body) {
    HttpResponse<String> response =
        TestServer.send(
            request(path)
                .POST(HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString())));
    JsonNode value = TestServer.parse(response.body()).path("value");
    assertThat(response.statusCode()).as(value.path("message").asText()).isEqualTo(200);
    return value;
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofMinutes(1));
  }
}
