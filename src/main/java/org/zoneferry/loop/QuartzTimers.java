package org.zoneferry.loop;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDetail;
import org.quartz.JobExecutionContext;
import org.quartz.JobKey;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.SimpleScheduleBuilder;
import org.quartz.Trigger;
import org.quartz.TriggerBuilder;
import org.quartz.impl.DirectSchedulerFactory;
import org.quartz.simpl.RAMJobStore;
import org.quartz.simpl.SimpleThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.zoneferry.dns.Name;
import org.zoneferry.host.Daemons;

/**
 * The zones' alarms as Quartz jobs: one for each zone, with a one-shot trigger, that only hands the
 * work off. A thread of its own talks to Quartz, which is slow to start and takes locks.
 */
public final class QuartzTimers implements Timers, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(QuartzTimers.class);
  private static final AtomicInteger INSTANCES = new AtomicInteger();
  private static final long IDLE_WAIT_MILLIS = 1000;

  /** Distant alarms are handed over this much later, in one batch, off the path of a change. */
  private static final Duration BATCH_DELAY = Duration.ofSeconds(10);

  /** The alarms not yet given to Quartz; a later one for a zone replaces an earlier. */
  private final Map<Name, Optional<Instant>> changes = new ConcurrentHashMap<>();

  private final AtomicBoolean flushDue = new AtomicBoolean();
  private final AtomicBoolean lateFlushDue = new AtomicBoolean();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("timers"));
  private volatile Consumer<Name> action = zone -> {};
  private @Nullable Scheduler scheduler;

  /** The job of every zone; its key is the zone's name. */
  public final class ZoneAlarm implements Job {
    @Override
    public void execute(JobExecutionContext context) {
      action.accept(Name.parse(context.getJobDetail().getKey().getName()));
    }
  }

  @Override
  public void onAlarm(Consumer<Name> newAction) {
    action = newAction;
  }

  @Override
  public void set(Name zone, @Nullable Instant time) {
    changes.put(zone, Optional.ofNullable(time));
    if (time != null
        && time.toEpochMilli() - System.currentTimeMillis() < 2 * BATCH_DELAY.toMillis()) {
      flushAfter(Duration.ZERO, flushDue);
    } else {
      flushAfter(BATCH_DELAY, lateFlushDue);
    }
  }

  @Override
  public void close() {
    thread.execute(
        () -> {
          thread.shutdownNow();
          try {
            if (scheduler != null) {
              scheduler.shutdown();
            }
          } catch (SchedulerException e) {
            LOG.warn("the timers did not stop cleanly", e);
          }
        });
  }

  private void flushAfter(Duration delay, AtomicBoolean due) {
    if (due.compareAndSet(false, true)) {
      thread.schedule(
          Daemons.watched(
              () -> {
                due.set(false);
                flush();
              }),
          delay.toMillis(),
          TimeUnit.MILLISECONDS);
    }
  }

  private void flush() {
    for (Name zone : List.copyOf(changes.keySet())) {
      try {
        schedule(zone, requireNonNull(changes.remove(zone)));
      } catch (SchedulerException e) {
        LOG.error("{} could not get its timer", zone, e);
      }
    }
  }

  private void schedule(Name zone, Optional<Instant> time) throws SchedulerException {
    if (scheduler == null) {
      scheduler = start();
    }
    JobKey key = new JobKey(zone.toString());
    if (time.isEmpty()) {
      scheduler.deleteJob(key);
      return;
    }
    JobDetail job = JobBuilder.newJob(ZoneAlarm.class).withIdentity(key).build();
    Trigger trigger =
        TriggerBuilder.newTrigger()
            .withIdentity(key.getName())
            .startAt(Date.from(time.get()))
            .withSchedule(
                SimpleScheduleBuilder.simpleSchedule()
                    .withMisfireHandlingInstructionIgnoreMisfires())
            .build();
    scheduler.scheduleJob(job, Set.of(trigger), true);
  }

  private Scheduler start() throws SchedulerException {
    String name = "quartz-" + INSTANCES.incrementAndGet();
    SimpleThreadPool pool = new SimpleThreadPool(1, Thread.NORM_PRIORITY);
    pool.setMakeThreadsDaemons(true);
    DirectSchedulerFactory factory = DirectSchedulerFactory.getInstance();
    factory.createScheduler(name, name, pool, new RAMJobStore(), null, 0, IDLE_WAIT_MILLIS, -1);
    Scheduler started = factory.getScheduler(name);
    started.setJobFactory((bundle, owner) -> new ZoneAlarm());
    started.start();
    return started;
  }
}
