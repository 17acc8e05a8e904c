/** Gets documents from the ledger to a provider and back: the Camel endpoint, the steps, limits and the wire. */
@NullMarked
package org.invoicerelay.delivery;

import org.jspecify.annotations.NullMarked;
