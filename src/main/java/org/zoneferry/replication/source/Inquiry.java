package org.zoneferry.replication.source;

import java.util.List;
import java.util.function.Consumer;
import org.zoneferry.config.ZoneConfig;
import org.zoneferry.loop.Cancellation;
import org.zoneferry.replication.publish.Copy;

/** All that a {@link Source} is told of its zone, and where it reports on the way. */
public record Inquiry(
    ZoneConfig config,
    Copy copy,
    boolean expired,
    List<PrimaryNote> primaries,
    Trigger trigger,
    Cancellation cancellation,
    Consumer<Progress> progress) {}
