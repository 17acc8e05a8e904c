/** Gets documents from the ledger to a provider and back: the Camel endpoint, the routes' steps and the HTTP client. */
@NullMarked
package org.invoicerelay.delivery;

import org.jspecify.annotations.NullMarked;
