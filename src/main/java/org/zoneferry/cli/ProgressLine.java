package org.zoneferry.cli;

import java.io.PrintWriter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** One line that a waiting command keeps rewriting, if it is talking to a terminal. */
final class ProgressLine {
  private static final String CLEAR = "\r\033[K";
  private static final long PERIOD_MILLIS = 250;

  private final PrintWriter out;
  private final boolean shown;

  @SuppressWarnings("SystemConsoleNull") // the launcher picks the console that is null without one
  ProgressLine(PrintWriter out, boolean quiet) {
    this.out = out;
    shown = System.console() != null && !quiet;
  }

  /** An empty text clears the line. */
  void show(String text) {
    if (shown) {
      out.print(CLEAR + text);
      out.flush();
    }
  }

  /** Does the work, and shows the latest text until it is done. */
  <T> T during(Supplier<T> work, Supplier<String> text) {
    if (!shown) {
      return work.get();
    }
    CompletableFuture<T> result = CompletableFuture.supplyAsync(work);
    try {
      while (true) {
        try {
          return result.get(PERIOD_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException stillWorking) {
          show(text.get());
        }
      }
    } catch (ExecutionException | InterruptedException e) {
      throw e.getCause() instanceof CommandFailure failure ? failure : new IllegalStateException(e);
    } finally {
      show("");
    }
  }
}
