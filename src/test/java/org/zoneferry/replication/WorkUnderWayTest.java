package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Eventually.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.TestServer;

/** The status says what a zone is waiting for, and the operator can end it. */
class WorkUnderWayTest extends SecondaryTest {
  private void stallAtSerialTwo(ScriptedPrimary stalling) {
    stalling.offer(2, List.of(List.of(stalling.soa(2), NEW), ScriptedPrimary.STALL));
  }

  private JsonNode awaitTransfer() {
    eventually(
        () -> assertThat(secondary.status(ZONE).at("/transfer/records").asInt()).isEqualTo(2));
    return secondary.status(ZONE).path("transfer");
  }

  @Test
  void aTransferShowsItsSourceAgeAndProgressUntilItIsCancelled() throws IOException {
    startAtSerialOne();
    assertThat(secondary.status(ZONE).path("transfer").isNull()).isTrue();
    assertThat(secondary.must("cancel", ZONE)).contains("no transfer is under way");
    stallAtSerialTwo(primary);
    sendNotify();

    JsonNode transfer = awaitTransfer();
    assertThat(transfer.path("type").asText()).isEqualTo("IXFR");
    assertThat(transfer.path("from").asText()).isEqualTo(primary.address());
    assertThat(Instant.parse(transfer.path("started").asText())).isBefore(Instant.now());
    assertThat(transfer.path("bytes").asInt()).isPositive();
    assertThat(secondary.must("status"))
        .contains("reading IXFR from " + primary.address() + ": 2 records");

    assertThat(secondary.must("cancel", ZONE)).contains("cancelled while reading IXFR");
    JsonNode after = secondary.status(ZONE);
    assertThat(after.path("transfer").isNull()).isTrue();
    assertThat(after.path("error").asText()).contains("cancelled");
    assertThat(primary.count("AXFR")).as("nothing follows it").isOne();
  }

  @Test
  void pauseEndsATransferAtOnceThoughMoreChecksAreWaiting() throws IOException {
    startAtSerialOne("limits: {transfer-idle: 1h}", "");
    stallAtSerialTwo(primary);
    sendNotify();
    awaitTransfer();
    sendNotify();

    secondary.must("pause", ZONE);
    assertThat(secondary.awaitState(ZONE, "paused").path("transfer").isNull()).isTrue();
    assertThat(primary.count("IXFR")).isOne();
  }

  @Test
  void aFirstTransferCanBePausedAndResumed() throws IOException {
    stallAtSerialTwo(primary.start());
    secondary.start(following("limits: {transfer-idle: 1h}", ""));
    awaitTransfer();

    secondary.must("pause", ZONE);
    secondary.restart().awaitError(ZONE, "paused before it had a version");
    primary.publish(2, NEW);
    secondary.must("resume", ZONE);
    assertThat(secondary.dig.serial(ZONE)).isEqualTo(2);
  }

  @Test
  void aCheckThatWaitsForItsTurnSaysSo() throws IOException {
    stallAtSerialTwo(primary.start());
    secondary.start(
        "limits: {transfers-per-primary: 1}\ndefaults: {primaries: '%s'}\nzones: [{name: %s}, {name: next.test}]"
            .formatted(primary.address(), ZONE));
    awaitTransfer();
    assertThat(secondary.status("next.test").path("activity").asText())
        .contains("its turn", primary.address());
  }

  @Test
  void aPrimaryThatTimesOutIsNotAskedAgainBeforeTheNext() throws IOException {
    ScriptedPrimary good = stopLater(new ScriptedPrimary()).publish(1, OLD).start();
    primary.publish(1, OLD).start();
    secondary.start(
        "limits: {transfer-idle: 1s}\nzones: [{name: %s, primaries: ['%s', '%s']}]"
            .formatted(ZONE, primary.address(), good.address()));
    eventually(() -> assertThat(secondary.status(ZONE).at("/primaries/1/serial").asInt()).isOne());
    stallAtSerialTwo(primary);
    good.publish(2, NEW);

    assertThat(secondary.must("refresh", ZONE)).contains("serial 2 is served", good.address());
    assertThat(primary.count("AXFR")).as("only the first transfer").isOne();
  }

  @Test
  void aFileLoadShowsItsProgressAndCanBeCancelled() {
    Path file = secondary.write("zone", TestServer.zone(1));
    secondary.start("zones: [{name: %s, file: zone}]".formatted(ZONE));
    secondary.write(
        "zone", TestServer.zone(2, "$GENERATE 1-1000000 host$ A 192.0.2.1\n".repeat(20)));
    var reload = CompletableFuture.supplyAsync(() -> secondary.cli("reload", ZONE));

    eventually(
        () -> assertThat(secondary.status(ZONE).at("/transfer/records").asInt()).isPositive());
    assertThat(secondary.status(ZONE).at("/transfer/from").asText()).isEqualTo(file.toString());
    assertThat(secondary.post("/v1/cancel?zone=" + ZONE).body()).contains("reading file");
    assertThat(reload.join().err()).contains("cancelled");
    assertThat(secondary.dig.serial(ZONE)).isOne();
  }
}
