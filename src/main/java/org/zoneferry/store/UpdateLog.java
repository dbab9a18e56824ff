package org.zoneferry.store;

import java.util.List;

/**
 * A piece of the record of a zone's dynamic updates, which the store does not look into.
 *
 * @param whole whether it takes the place of all earlier pieces, rather than following them
 */
public record UpdateLog(boolean whole, List<byte[]> parts) {}
