package org.zoneferry.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.cli.Main;
import org.zoneferry.config.Limits;
import org.zoneferry.host.OpenFiles;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.transfer.LocalFaultException;
import org.zoneferry.transfer.PeerException;

class DescriptorsTest extends SecondaryTest {
  @ParameterizedTest
  @CsvSource({"128, false", "1024, false", "2400, false", "128, true", "3000, true"})
  void theSharesFitALowLimitAndTheAdvisedOneIsEnough(int limit, boolean resolving) {
    Descriptors descriptors = new Descriptors(() -> Limits.DEFAULTS);
    descriptors.setResolving(resolving);
    descriptors.share(new OpenFiles(limit, 30));
    assertThat(descriptors.lookups() > 0).isEqualTo(resolving);
    assertThat(
            descriptors.clients()
                + 2 * descriptors.peers()
                + descriptors.lookups()
                + descriptors.adminClients())
        .isLessThan(limit - 30);
    assertThat(descriptors.adminClients()).isPositive();
    String advised =
        descriptors.shortage().orElseThrow().replaceAll(".*raise it to (\\d+).*", "$1");
    descriptors.share(new OpenFiles(Integer.parseInt(advised), 30));
    assertThat(descriptors.shortage()).isEmpty();
  }

  @Test
  void idleClientsLeaveRoomForPeersTheStoreAndHealthChecks() throws IOException {
    primary.publish(1, OLD).start();
    secondary
        .configure(following("", ""))
        .spawnUnder(List.of("prlimit", "--nofile=256:256"), Main.class)
        .awaitState(ZONE, "ok");
    assertThat(secondary.log()).contains("the open-file limit of 256 lowers");
    primary.dropConnections();
    for (int i = 0; i < 250; i++) {
      stopLater(secondary.dig.connect());
      stopLater(new Socket(Ports.LOOPBACK, secondary.adminPort));
    }
    primary.publish(2, NEW);
    secondary.must("refresh", ZONE);
    assertThat(secondary.dig.serial(ZONE)).isEqualTo(2);
    assertThat(secondary.log()).doesNotContain("Too many open files");
  }

  @Test
  void havingNoAddressToSendFromIsNotBlamedOnThePrimary() throws IOException {
    primary.publish(1, OLD).start();
    secondary
        .start(following("", "source: 203.0.113.77"))
        .awaitError(ZONE, "local fault", "source");
    assertThat(secondary.status(ZONE).path("local_fault").asBoolean()).isTrue();
    assertThat(secondary.status(ZONE).at("/primaries/0/error").isNull()).isTrue();
  }

  @Test
  void aPrimaryThatWeCannotSendToHidesNoOther() throws IOException {
    primary.publish(1, OLD).start();
    secondary
        .start(
            "zones: [{name: %s, primaries: [{address: '127.0.0.1:%d', source: 203.0.113.77}, '%s']}]"
                .formatted(ZONE, Ports.free(), primary.address()))
        .awaitState(ZONE, "ok");
  }

  @Test
  void runningOutOfDescriptorsOrMemoryIsALocalFault() {
    for (Throwable failure :
        List.of(
            new ChannelException(new IOException("socket(..) failed with error(-24): Zu viele")),
            new SocketException("Too many open files"),
            new OutOfMemoryError("Cannot reserve 4096 bytes of direct buffer memory"))) {
      assertThat(Transports.unreachable(failure)).isInstanceOf(LocalFaultException.class);
    }
    assertThat(Transports.unreachable(new SocketException("Connection refused")))
        .isInstanceOf(PeerException.class);
  }
}
