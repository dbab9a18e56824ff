package org.zoneferry.cli;

import java.lang.reflect.InvocationHandler;

/** Unix signals. Java offers them only through {@code sun.misc}, which javac warns of if named. */
final class Signals {
  private Signals() {}

  static void onStop(Runnable action) {
    on("TERM", action);
    on("INT", action);
  }

  /** Runs an action, on a new thread, each time the signal arrives. */
  static void on(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      InvocationHandler run =
          (proxy, method, arguments) -> {
            if (method.getDeclaringClass() == Object.class) {
              return method.invoke(action, arguments);
            }
            action.run();
            return null;
          };
      Object proxy =
          java.lang.reflect.Proxy.newProxyInstance(
              Signals.class.getClassLoader(), new Class<?>[] {handler}, run);
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
    } catch (ReflectiveOperationException e) {
      System.err.println("zoneferry: SIG" + name + " cannot be handled on this system");
    }
  }
}
