package org.zoneferry.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
  @Test
  void serversServeOnlyPublishedUnexpiredVersionsAndConvergeAfterEveryKindOfFault() {
    assertThat(Simulation.run(1, 100)).containsOnlyKeys(World.Figure.values());
  }

  /** A newer version with little time left, and a zone removed just after a step of the clock. */
  @ParameterizedTest
  @ValueSource(longs = {2003, 2576, 2578})
  void rareCasesHold(long seed) {
    assertThatCode(() -> Simulation.run(seed, 1)).doesNotThrowAnyException();
  }

  @Test
  void aSeedRepeatsItsRun() {
    assertThat(Simulation.run(7, 5)).isEqualTo(Simulation.run(7, 5));
  }
}
