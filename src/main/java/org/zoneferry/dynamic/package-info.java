/** Takes dynamic updates from clients and operators, and publishes or forwards them. */
@NullMarked
package org.zoneferry.dynamic;

import org.jspecify.annotations.NullMarked;
