package org.zoneferry.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.zoneferry.answer.Responder;
import org.zoneferry.host.Daemons;
import org.zoneferry.net.linux.BatchSocket;
import org.zoneferry.net.linux.TimeSlice;

/** On each address, every worker has a socket and a thread, and the kernel spreads the clients. */
final class NativeUdp implements UdpListeners {
  private static final long STOP_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final int workers;
  private final Supplier<Responder> newResponder;
  private final RequestService service;
  private final List<BatchSocket> sockets = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private boolean opened;
  private volatile boolean stopping;

  NativeUdp(int workers, Supplier<Responder> newResponder, RequestService service) {
    this.workers = workers;
    this.newResponder = newResponder;
    this.service = service;
  }

  @Override
  public synchronized void bind(InetSocketAddress address) throws ListenException {
    for (int i = 0; i < workers; i++) {
      try {
        BatchSocket socket = BatchSocket.bind(address, workers > 1, SOCKET_BUFFER);
        sockets.add(socket);
        threads.add(Daemons.vital("udp-" + sockets.size()).newThread(() -> serve(socket, address)));
      } catch (IOException e) {
        throw ListenException.binding("listen", address, e);
      }
    }
  }

  @Override
  public synchronized void open() {
    if (!opened && !stopping) {
      opened = true;
      threads.forEach(Thread::start);
    }
  }

  @Override
  public synchronized OptionalLong drops() {
    return OptionalLong.of(sockets.stream().mapToLong(BatchSocket::drops).sum());
  }

  /** Each worker answers the batch that it has in hand, and then closes its socket. */
  @Override
  public synchronized void close() {
    stopping = true;
    sockets.forEach(opened ? BatchSocket::stopWaiting : BatchSocket::close);
    long deadline = System.nanoTime() + STOP_NANOS;
    try {
      for (Thread thread : threads) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve(BatchSocket socket, InetSocketAddress address) {
    try (socket) {
      TimeSlice.shorten();
      UdpWorker worker = new UdpWorker(socket, address, newResponder.get(), service);
      while (!stopping) {
        worker.serveBatch();
      }
    }
  }
}
