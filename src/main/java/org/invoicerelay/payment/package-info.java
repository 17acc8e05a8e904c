/** Follows delivered invoices through to paid: sync, reconciliation, webhooks and what is issued on payment. */
@NullMarked
package org.invoicerelay.payment;

import org.jspecify.annotations.NullMarked;
