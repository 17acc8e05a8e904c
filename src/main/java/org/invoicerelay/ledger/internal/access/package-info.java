/** What a batch puts at stake, and so whether it needs an approver. */
@NullMarked
package org.invoicerelay.ledger.internal.access;

import org.jspecify.annotations.NullMarked;
