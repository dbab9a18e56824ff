/**
 * Recursive service, validation and the check of delegations. Nothing loads it unless configured.
 */
@NullMarked
package org.zoneferry.resolver;

import org.jspecify.annotations.NullMarked;
