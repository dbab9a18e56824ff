package org.zoneferry.cli;

import org.zoneferry.dns.Name;
import picocli.CommandLine.Parameters;

/** A command about one zone of the running server. */
@SuppressWarnings("NullAway.Init") // picocli sets the annotated fields
abstract class ZoneCommand extends RemoteCommand {
  @Parameters(index = "0", paramLabel = "ZONE", description = "The zone's name.")
  Name zone;

  /** Each command's route has the command's name. */
  AdminClient.Request get() {
    return AdminClient.Request.get(spec.name()).with("zone", zone);
  }

  AdminClient.Request post() {
    return AdminClient.Request.post(spec.name()).with("zone", zone);
  }
}
