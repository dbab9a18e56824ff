/** Keys, and the making and checking of signatures. */
@NullMarked
package org.zoneferry.sign.crypto;

import org.jspecify.annotations.NullMarked;
