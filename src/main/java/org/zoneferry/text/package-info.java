/** Text as people save and read it: encodings, unusual characters and IPv6 addresses. */
@NullMarked
package org.zoneferry.text;

import org.jspecify.annotations.NullMarked;
