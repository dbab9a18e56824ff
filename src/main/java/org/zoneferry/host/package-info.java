/** What the operating system lends the process: threads and file descriptors. */
@NullMarked
package org.zoneferry.host;

import org.jspecify.annotations.NullMarked;
