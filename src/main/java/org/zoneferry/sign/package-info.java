/** Signs zones: an unsigned change and the served version in, a signed version out. */
@NullMarked
package org.zoneferry.sign;

import org.jspecify.annotations.NullMarked;
