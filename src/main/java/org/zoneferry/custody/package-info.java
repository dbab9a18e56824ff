/**
 * Looks after the zones that this server signs: renewals, key steps, and the waits between them.
 */
@NullMarked
package org.zoneferry.custody;

import org.jspecify.annotations.NullMarked;
