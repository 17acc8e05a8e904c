/** WISECP, a self-hosted billing panel. */
@NullMarked
package org.invoicerelay.provider.wisecp;

import org.jspecify.annotations.NullMarked;
