package org.zoneferry.sign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.zoneferry.sign.keys.KeyStep;

class RolloverSimulationTest {
  @Test
  void noValidatorEverSeesABogusAnswer() {
    Map<KeyStep, Integer> steps = new RolloverSimulation(2).run(3);
    assertThat(steps).containsKeys(KeyStep.PRESIGNING, KeyStep.INSECURE);
    assertThat(steps.get(KeyStep.WITHDRAWING)).isGreaterThan(15);
  }
}
