/** What the resolver has learnt, in a form that query threads copy into responses. */
@NullMarked
package org.zoneferry.resolver.cache;

import org.jspecify.annotations.NullMarked;
