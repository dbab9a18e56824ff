package org.zoneferry.config.migrate;

import java.util.List;

/**
 * A converted configuration.
 *
 * @param yaml a valid configuration; it holds the original's TSIG secrets
 * @param notCarriedOver each reads {@code file:line: what, and why}, and holds no secret
 */
public record Imported(String yaml, List<String> notCarriedOver) {}
