package org.zoneferry.properties;

import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/** Fixes a property's seed and tries. The long form sets others through system properties. */
public final class Seeded implements AroundPropertyHook {
  static final String SEED = "zoneferry.seed";
  static final String TRIES = "zoneferry.tries";

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) {
    context.attributes().setSeed(System.getProperty(SEED, "1"));
    context.attributes().setTries(Integer.getInteger(TRIES, 40));
    context.attributes().setAfterFailure(AfterFailureMode.RANDOM_SEED);
    return property.execute();
  }

  @Override
  public PropagationMode propagateTo() {
    return PropagationMode.ALL_DESCENDANTS;
  }
}
