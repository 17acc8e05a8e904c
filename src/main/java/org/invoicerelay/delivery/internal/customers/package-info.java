/** Finds documents' customers at the provider, and creates those that are missing. */
@NullMarked
package org.invoicerelay.delivery.internal.customers;

import org.jspecify.annotations.NullMarked;
