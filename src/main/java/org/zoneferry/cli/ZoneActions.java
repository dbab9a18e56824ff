package org.zoneferry.cli;

import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that act on one zone, wait, and report the outcome in a line. */
final class ZoneActions {
  private ZoneActions() {}

  @Command(
      name = "refresh",
      description = "Check the primaries of a secondary zone, or of all, now.")
  static final class Refresh extends SweepingCommand {
    @Option(names = "--full", description = "Transfer the whole zone, whatever its serial.")
    private boolean full;

    @Override
    public Integer call() {
      if (full && zone == null) {
        throw wrongUsage("--full needs a ZONE");
      }
      return sweep(AdminClient.Request.post("refresh").with("full", full));
    }
  }

  @Command(name = "cancel", description = "End the transfer or the file load that is under way.")
  static final class Cancel extends ZoneCommand {
    @Override
    public Integer call() {
      return act(post());
    }
  }

  @Command(name = "notify", description = "Send NOTIFY to the secondaries of a zone, or of all.")
  static final class Notify extends SweepingCommand {
    @Override
    public Integer call() {
      return sweep(AdminClient.Request.post("notify"));
    }
  }

  @Command(
      name = "remove-zone",
      description = "Delete a zone that add-zone added, and its history.")
  static final class Remove extends ZoneCommand {
    @Override
    public Integer call() {
      return act(post());
    }
  }

  @Command(name = "rollback", description = "Serve an earlier version's records again.")
  static final class Rollback extends ZoneCommand {
    @Parameters(index = "1", paramLabel = "SERIAL", description = "A serial that history lists.")
    private @Nullable Serial serial;

    @Override
    public Integer call() {
      return act(post().with("serial", serial));
    }
  }

  @Command(name = "approve", description = "Publish the version that a guard holds.")
  static final class Approve extends ZoneCommand {
    @Option(names = "--serial", paramLabel = "N", description = "Only if this is the held serial.")
    private @Nullable Serial serial;

    @Override
    public Integer call() {
      return act(post().with("serial", serial));
    }
  }

  @Command(name = "pause", description = "Stop following a zone's source, and keep serving it.")
  static final class Pause extends ZoneCommand {
    @Override
    public Integer call() {
      return act(post());
    }
  }

  @Command(name = "resume", description = "Follow a paused zone's source again.")
  static final class Resume extends ZoneCommand {
    @Override
    public Integer call() {
      return act(post());
    }
  }
}
