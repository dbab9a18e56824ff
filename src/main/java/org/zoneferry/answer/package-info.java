/** Query bytes and a catalog in, response bytes out. */
@NullMarked
package org.zoneferry.answer;

import org.jspecify.annotations.NullMarked;
