package org.zoneferry.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;

/** What a command needs to reach a running server: its address, and where its token is kept. */
public record AdminAccess(InetSocketAddress listen, Path stateDir) {}
