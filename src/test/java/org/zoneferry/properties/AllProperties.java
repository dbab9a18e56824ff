package org.zoneferry.properties;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** The long form of this package's properties. */
public final class AllProperties {
  private AllProperties() {}

  /** Arguments: the seed, and the tries for each property. */
  public static void main(String[] arguments) {
    System.setProperty(Seeded.SEED, arguments[0]);
    System.setProperty(Seeded.TRIES, arguments[1]);
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectPackage(AllProperties.class.getPackageName()))
                .configurationParameter("jqwik.reporting.onlyfailures", "true")
                .build(),
            listener);
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(System.err, true, UTF_8), 15);
    if (summary.getTotalFailureCount() > 0 || summary.getTestsSucceededCount() == 0) {
      throw new AssertionError(
          "repeat with SEED=%s RUNS=%s ops/prove properties".formatted(arguments[0], arguments[1]));
    }
    System.out.printf(
        "properties: %d held for %s tries each%n", summary.getTestsSucceededCount(), arguments[1]);
  }
}
