/** Xero's stand-in. */
@NullMarked
package org.invoicerelay.sandbox.xero;

import org.jspecify.annotations.NullMarked;
