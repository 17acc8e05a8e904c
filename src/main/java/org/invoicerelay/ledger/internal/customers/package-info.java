/** Searches customers' names, and erases their details. */
@NullMarked
package org.invoicerelay.ledger.internal.customers;

import org.jspecify.annotations.NullMarked;
