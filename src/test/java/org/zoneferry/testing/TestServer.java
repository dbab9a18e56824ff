package org.zoneferry.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.xbill.DNS.TSIG;
import org.zoneferry.cli.Main;
import org.zoneferry.cli.Server;
import org.zoneferry.config.ConfigException;
import org.zoneferry.config.ConfigReader;
import org.zoneferry.net.ListenException;
import org.zoneferry.store.StoreException;

/**
 * A Zoneferry on loopback with a folder of its own, in this process or in one that can be killed.
 */
public final class TestServer implements AutoCloseable {
  public static final String SECRET = "dGVzdC1vbmx5LXRlc3Qtb25seS10ZXN0LW9ubHktMDE=";
  public static final TSIG KEY = new TSIG(TSIG.HMAC_SHA256, "xfr", SECRET);

  /** The configuration of {@link #KEY}. */
  public static final String KEYS =
      "keys: {xfr: {algorithm: hmac-sha256, secret: \"" + SECRET + "\"}}\n";

  /** Set by ops/prove, so that processes run from the jar and with the flags of production. */
  private static final String LAUNCHER = System.getProperty("zoneferry.launcher");

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private static final AtomicLong FILE_AGES = new AtomicLong();

  public final int port = Ports.free();
  public final int adminPort = Ports.free();
  public final Dig dig = new Dig(port);
  public final Path folder;
  private Server server;
  private Process process;

  /** What a command printed, and how it ended. */
  public record Output(int exitCode, String out, String err) {
    public JsonNode json() {
      return parse(out);
    }
  }

  public TestServer(Path folder) {
    this.folder = folder;
    write("zoneferry.yaml", "");
  }

  /** A master file's SOA and NS records, followed by {@code records}. */
  public static String zone(long serial, String... records) {
    return "$TTL 300\n@ SOA ns.example.net. admin.example.net. "
        + serial
        + " 3600 600 86400 60\n@ NS ns.example.net.\n"
        + String.join("\n", records)
        + "\n";
  }

  public String address() {
    return "127.0.0.1:" + port;
  }

  public Path configFile() {
    return folder.resolve("zoneferry.yaml");
  }

  /** Writes a file that looks as if it had been left alone for a while, so it loads at once. */
  public Path write(String name, String text) {
    try {
      Path file = Files.createDirectories(folder).resolve(name);
      Path draft = Files.writeString(folder.resolve(name + ".new"), text);
      Files.setLastModifiedTime(
          draft,
          FileTime.from(
              Instant.now().minusSeconds(60).plusNanos(1000 * FILE_AGES.incrementAndGet())));
      return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the configuration: {@code yaml}, after the listeners and the state directory. */
  public TestServer configure(String yaml) {
    String listen = yaml.startsWith("listen:") ? "" : "listen: \"" + address() + "\"\n";
    write(
        "zoneferry.yaml",
        listen
            + yaml
            + "\nadmin: {listen: \"127.0.0.1:"
            + adminPort
            + "\"}\nstate-dir: state\nworkers: 1\n");
    return this;
  }

  /** Starts it in this process, and waits until it has read what it has on disk. */
  public TestServer start() {
    try {
      server = Server.start(ConfigReader.read(configFile()));
    } catch (ConfigException | StoreException | ListenException e) {
      throw new AssertionError(e.getMessage(), e);
    }
    Eventually.eventually(() -> assertThat(server.isStarted()).isTrue());
    return this;
  }

  public TestServer start(String yaml) {
    return configure(yaml).start();
  }

  /** Starts it as a process of its own, and waits until its admin interface answers. */
  public TestServer spawn(String... javaOptions) {
    return spawnUnder(List.of(), Main.class, javaOptions);
  }

  /** The same behind a command such as prlimit, and from a class that leads to {@link Main}. */
  public TestServer spawnUnder(List<String> wrapper, Class<?> main, String... javaOptions) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseG1GC"));
    command.addAll(List.of(javaOptions));
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            main.getName(),
            "serve",
            "--config",
            configFile().toString()));
    ProcessBuilder builder = new ProcessBuilder(command);
    if (LAUNCHER != null && main == Main.class) {
      builder.command(LAUNCHER, "serve", "--config", configFile().toString());
      builder.environment().put("JAVA_OPTS", String.join(" ", javaOptions));
    }
    builder.command().addAll(0, wrapper);
    try {
      process =
          builder
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Eventually.eventually(
        () -> assertThat(!process.isAlive() || get("/healthz").statusCode() == 200).isTrue());
    return this;
  }

  public Process process() {
    return process;
  }

  /** What a spawned server has logged. */
  public String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  /** Runs a command of the command line against this server. */
  public Output cli(String... words) {
    return run(
        Stream.concat(Stream.of(words), Stream.of("--config", configFile().toString()))
            .toArray(String[]::new));
  }

  public static Output run(String... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Output(code, out.toString(), err.toString());
  }

  /** Runs a command that must succeed, and returns what it printed. */
  public String must(String... words) {
    Output output = cli(words);
    assertThat(output.exitCode()).as(output.toString()).isZero();
    return output.out();
  }

  /** A request without the token. */
  public HttpResponse<String> get(String path) {
    return send(request(path));
  }

  public HttpResponse<String> post(String path) {
    return send(
        request(path)
            .header("Authorization", "Bearer " + token())
            .POST(HttpRequest.BodyPublishers.noBody()));
  }

  public HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + adminPort + path))
        .timeout(Duration.ofMinutes(1));
  }

  public static HttpResponse<String> send(HttpRequest.Builder request) {
    try {
      return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError("no HTTP response", e);
    }
  }

  public String token() {
    try {
      return Files.readString(folder.resolve("state/admin-token")).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One zone's row of the status table; a missing node if there is none. */
  public JsonNode status(String zone) {
    return parse(get("/v1/status?zone=" + URLEncoder.encode(zone, UTF_8)).body())
        .path("zones")
        .path(0);
  }

  public JsonNode awaitState(String zone, String state) {
    AtomicReference<JsonNode> row = new AtomicReference<>();
    Eventually.eventually(
        () -> {
          row.set(status(zone));
          assertThat(row.get().path("state").asText()).as(row.get().toString()).isEqualTo(state);
        });
    return row.get();
  }

  /** Waits until the zone's error holds all of these. */
  public void awaitError(String zone, String... parts) {
    Eventually.eventually(() -> assertThat(status(zone).path("error").asText()).contains(parts));
  }

  public TestServer restart() {
    close();
    return start();
  }

  /** Stops it: cleanly in this process, and by SIGKILL otherwise. */
  @Override
  public void close() {
    if (server != null) {
      server.close();
      server = null;
    }
    if (process != null) {
      process.destroyForcibly().onExit().join();
      process = null;
    }
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new AssertionError("not JSON: " + json, e);
    }
  }
}
