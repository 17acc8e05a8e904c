/** Transactions, and the one way in which a document changes state. */
@NullMarked
package org.invoicerelay.ledger.internal.transaction;

import org.jspecify.annotations.NullMarked;
