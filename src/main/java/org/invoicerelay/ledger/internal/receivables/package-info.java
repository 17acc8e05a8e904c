/** Payments, voids, and the sums of what is owed. */
@NullMarked
package org.invoicerelay.ledger.internal.receivables;

import org.jspecify.annotations.NullMarked;
