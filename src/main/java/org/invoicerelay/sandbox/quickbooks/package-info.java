/** The stand-in for QuickBooks Online. */
@NullMarked
package org.invoicerelay.sandbox.quickbooks;

import org.jspecify.annotations.NullMarked;
