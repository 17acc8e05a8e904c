/** Writes what happened to a batch, always from the ledger. */
@NullMarked
package org.invoicerelay.results;

import org.jspecify.annotations.NullMarked;
