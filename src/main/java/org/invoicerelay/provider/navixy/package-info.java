/** Navixy, a fleet-tracking platform. */
@NullMarked
package org.invoicerelay.provider.navixy;

import org.jspecify.annotations.NullMarked;
