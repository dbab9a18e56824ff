/** The HTTP interface: status, commands, metrics and the status page; and the webhook. */
@NullMarked
package org.zoneferry.admin;

import org.jspecify.annotations.NullMarked;
