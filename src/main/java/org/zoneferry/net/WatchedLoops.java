package org.zoneferry.net;

import io.netty.channel.IoEventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.ScheduledFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.zoneferry.host.Daemons;

/** Event loops that are vital. Netty's own would log an error, or their own death, and no more. */
final class WatchedLoops extends MultiThreadIoEventLoopGroup {
  WatchedLoops(String name, int threads, IoHandlerFactory io) {
    super(threads, new DefaultThreadFactory(name, true), io);
  }

  @Override
  protected IoEventLoop newChild(Executor executor, IoHandlerFactory io, Object... arguments) {
    return new Loop(this, executor, io);
  }

  private static final class Loop extends SingleThreadIoEventLoop {
    Loop(IoEventLoopGroup group, Executor executor, IoHandlerFactory io) {
      super(group, executor, io);
    }

    @Override
    protected void run() {
      try {
        super.run();
      } catch (RuntimeException | Error e) {
        Daemons.fatal(e);
        throw e;
      }
    }

    @Override
    public void execute(Runnable task) {
      super.execute(Daemons.watched(task));
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
      return super.schedule(Daemons.watched(task), delay, unit);
    }
  }
}
