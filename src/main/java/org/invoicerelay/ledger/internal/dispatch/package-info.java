/** Decides whether a waiting document may be sent, and records what became of an attempt. */
@NullMarked
package org.invoicerelay.ledger.internal.dispatch;

import org.jspecify.annotations.NullMarked;
