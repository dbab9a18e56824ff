/** Typed settings, and the reading and validation of configuration files. */
@NullMarked
package org.zoneferry.config;

import org.jspecify.annotations.NullMarked;
