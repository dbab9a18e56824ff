package org.zoneferry.net.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.zoneferry.testing.Ports;
import org.zoneferry.testing.ServerTest;

/** Real sockets, with the faults that loopback never has put in between them and the kernel. */
@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BatchSocketTest extends ServerTest implements BatchCalls {
  private static final int EHOSTUNREACH = 113;
  private static final int DATAGRAMS = 6;

  /** What the next calls do: fail with an error, if negative, or take no more than so many. */
  private final Deque<Integer> script = new ArrayDeque<>();

  private final List<Boolean> sendsThatMayWait = new ArrayList<>();
  private BatchSocket socket;
  private DatagramBatch batch;
  private DatagramSocket client;
  private int lastDescriptor;

  @Override
  public int receive(int descriptor, long headers, int count, int flags) {
    return script.isEmpty() ? KERNEL.receive(descriptor, headers, count, flags) : script.remove();
  }

  @Override
  public int send(int descriptor, long headers, int count, int flags) {
    lastDescriptor = descriptor;
    sendsThatMayWait.add((flags & Libc.MSG_DONTWAIT) == 0);
    int most = script.isEmpty() ? count : script.remove();
    return most < 0 ? most : KERNEL.send(descriptor, headers, most, flags);
  }

  @BeforeEach
  void bind() throws IOException {
    assumeTrue(BatchSocket.suitsThisSystem());
    InetSocketAddress address = new InetSocketAddress(Ports.LOOPBACK, Ports.free());
    socket = stopLater(BatchSocket.bind(address, false, 16 << 10, this));
    batch = socket.newBatch(64);
    client = stopLater(new DatagramSocket());
    client.connect(address);
  }

  @Test
  void partialSendsAndSignalsLoseNothing() throws IOException {
    script.add(-Libc.EINTR);
    assertThat(socket.receive(batch)).isZero();
    assertThat(echo(2, -Libc.EINTR, 1, -Libc.EINTR)).containsExactly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void anUnreachableClientLosesOnlyItsOwnReply() throws IOException {
    assertThat(echo(-EHOSTUNREACH, 2, -EHOSTUNREACH)).containsExactly(1, 2, 4, 5);
  }

  @Test
  void aBufferThatStaysFullLosesOneReplyAndIsWaitedForOnce() throws IOException {
    assertThat(echo(3, -Libc.EAGAIN)).containsExactly(0, 1, 2, 4, 5);
    assertThat(sendsThatMayWait).startsWith(true, true, false);
  }

  @Test
  void theBatchInHandIsStillSentAfterAStop() throws Exception {
    receiveAndQueueEchoes();
    socket.stopWaiting();
    socket.send(batch);
    assertThat(repliesSoFar()).hasSize(DATAGRAMS);
  }

  @Test
  void aStopEndsTheWait() throws Exception {
    CompletableFuture<Integer> waiting = CompletableFuture.supplyAsync(() -> socket.receive(batch));
    socket.stopWaiting();
    waiting.get(10, TimeUnit.SECONDS);
    assertThat(batch.length(0)).isZero();
  }

  @Test
  void countsWhatTheKernelDrops() throws IOException {
    assertThat(socket.drops()).isZero();
    for (int i = 0; i < 64; i++) {
      client.send(new DatagramPacket(new byte[2000], 2000));
    }
    assertThat(socket.drops()).isPositive().isEqualTo(64 - socket.receive(batch));
  }

  @Test
  void theKernelIsToldToIgnorePathMtuMessages() throws IOException {
    echo();
    int[] mode = {-1};
    Libc.getsockopt(lastDescriptor, Libc.IPPROTO_IP, Libc.IP_MTU_DISCOVER, mode, new int[] {4});
    assertThat(mode).containsExactly(Libc.PMTUDISC_OMIT);
  }

  private List<Integer> echo(Integer... faults) throws IOException {
    receiveAndQueueEchoes();
    script.addAll(List.of(faults));
    socket.send(batch);
    return repliesSoFar();
  }

  private void receiveAndQueueEchoes() throws IOException {
    for (byte i = 0; i < DATAGRAMS; i++) {
      client.send(new DatagramPacket(new byte[] {i}, 1));
    }
    assertThat(socket.receive(batch)).isEqualTo(DATAGRAMS);
    byte[] octet = new byte[1];
    for (int i = 0; i < DATAGRAMS; i++) {
      batch.read(i, octet, 0, 1);
      batch.reply(i, octet, 1);
    }
  }

  /** An empty late reply marks the end. */
  private List<Integer> repliesSoFar() throws IOException {
    socket.sendLate(batch.returnPath(0), new byte[0], 0);
    List<Integer> replies = new ArrayList<>();
    while (true) {
      DatagramPacket packet = new DatagramPacket(new byte[9], 9);
      client.receive(packet);
      if (packet.getLength() == 0) {
        return replies;
      }
      replies.add((int) packet.getData()[0]);
    }
  }
}
