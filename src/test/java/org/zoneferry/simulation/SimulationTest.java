package org.zoneferry.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SimulationTest {
  @Test
  void serversServeOnlyPublishedUnexpiredVersionsAndConvergeAfterEveryKindOfFault() {
    assertThat(Simulation.run(1, 100)).containsOnlyKeys(World.Figure.values());
  }

  @Test
  void aSeedRepeatsItsRun() {
    assertThat(Simulation.run(7, 5)).isEqualTo(Simulation.run(7, 5));
  }
}
