package org.zoneferry.resolver;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BudgetTest {
  @Test
  void noWaitOutlastsTheQuestion() {
    AtomicLong nanos = new AtomicLong(Long.MAX_VALUE - 1); // the origin is arbitrary
    Budget budget = new Budget(null, nanos::get);

    nanos.addAndGet(Duration.ofSeconds(9).toNanos());
    assertThat(budget.spend()).isNull();
    assertThat(budget.atMost(Duration.ofSeconds(4))).isEqualTo(Duration.ofSeconds(1));

    nanos.addAndGet(Duration.ofSeconds(1).toNanos());
    assertThat(budget.spend().fault().text()).isEqualTo("no answer within 10 seconds");
  }
}
