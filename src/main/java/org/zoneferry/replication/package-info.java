/**
 * Keeps zones current: the refresh rules and their timers, the publishing path, NOTIFY, and the
 * status table. Unless a class says otherwise, it is used only on the {@link ControlLoop}.
 */
@NullMarked
package org.zoneferry.replication;

import org.jspecify.annotations.NullMarked;
