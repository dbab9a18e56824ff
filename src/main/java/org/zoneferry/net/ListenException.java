package org.zoneferry.net;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.zoneferry.config.Addresses;

/** A socket or certificate that the configuration names cannot be used. */
public final class ListenException extends Exception {
  private static final long serialVersionUID = 1;

  public ListenException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Explains a failure to bind the address that a setting names. */
  public static ListenException binding(
      String setting, InetSocketAddress address, Throwable cause) {
    String reason = Transports.reason(cause);
    String advice = "check " + setting;
    if (reason.contains("in use")) {
      advice = "stop the program that uses the port, or change " + setting;
    } else if (reason.contains("denied")) {
      advice = "ports below 1024 need root or CAP_NET_BIND_SERVICE";
    }
    return new ListenException(
        "cannot listen on " + Addresses.format(address) + " (" + reason + "): " + advice, cause);
  }
}
