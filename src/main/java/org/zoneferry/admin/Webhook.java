package org.zoneferry.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Instant;
import java.util.Base64;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.zoneferry.host.Daemons;
import org.zoneferry.net.ThrottledLog;
import org.zoneferry.replication.status.ZoneStatus;

/**
 * Posts each change of a zone's state to a URL, in order, from a thread of its own. When the
 * receiver cannot keep up, the oldest events are dropped: replication never waits for it.
 */
public final class Webhook implements AutoCloseable {
  private static final ThrottledLog LOG = new ThrottledLog(Webhook.class);
  private static final int MAX_QUEUED = 10_000;
  private static final int ATTEMPTS = 3;
  private static final int TIMEOUT_MILLIS = 5000;

  private final ThreadPoolExecutor sender =
      new ThreadPoolExecutor(
          0,
          1,
          30,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_QUEUED),
          Daemons.named("webhook"),
          (event, pool) -> {
            LOG.warn("the webhook is {} events behind, so the oldest is dropped", MAX_QUEUED);
            new ThreadPoolExecutor.DiscardOldestPolicy().rejectedExecution(event, pool);
          });

  public void post(URI url, ZoneStatus before, ZoneStatus after) {
    Instant at = Instant.now();
    sender.execute(
        () ->
            deliver(
                url,
                json -> {
                  json.put("event", "state_changed");
                  json.put("at", at);
                  json.put("previous_state", before.state().label());
                  StatusJson.writeZone(json, after);
                }));
  }

  /** The parent should change the zone's DS to {@code signing.ds}, which may be empty. */
  public void postDs(URI url, ZoneStatus zone) {
    Instant at = Instant.now();
    sender.execute(
        () ->
            deliver(
                url,
                json -> {
                  json.put("event", "ds_ready");
                  json.put("at", at);
                  StatusJson.writeZone(json, zone);
                }));
  }

  @Override
  public void close() {
    sender.shutdownNow();
  }

  private static void deliver(URI url, HttpCall.Body<Json> event) {
    try {
      for (int attempt = 1; ; attempt++) {
        String failure = send(url, event);
        if (failure == null) {
          return;
        }
        if (attempt == ATTEMPTS) {
          LOG.warn("the webhook at {} missed an event: {}", url.getHost(), failure);
          return;
        }
        TimeUnit.SECONDS.sleep(attempt);
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns what went wrong, in words that hold nothing of the URL, which may be a secret. */
  private static @Nullable String send(URI url, HttpCall.Body<Json> event) {
    try {
      HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection();
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      connection.setInstanceFollowRedirects(false);
      connection.setRequestProperty("Content-Type", "application/json");
      if (url.getUserInfo() != null) {
        connection.setRequestProperty(
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString(url.getUserInfo().getBytes(UTF_8)));
      }
      connection.setDoOutput(true);
      try {
        Json.writeObject(connection.getOutputStream(), event);
        int status = connection.getResponseCode();
        return status / 100 == 2 ? null : "HTTP status " + status;
      } finally {
        connection.disconnect();
      }
    } catch (IOException e) {
      return e.getClass().getSimpleName();
    }
  }
}
