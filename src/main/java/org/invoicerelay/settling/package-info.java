/** Decides, from what a provider shows, whether a request with a lost reply took effect. */
@NullMarked
package org.invoicerelay.settling;

import org.jspecify.annotations.NullMarked;
