/** Claims documents from the ledger, runs their routes on worker threads, and records the outcomes. */
@NullMarked
package org.invoicerelay.delivery.internal.dispatch;

import org.jspecify.annotations.NullMarked;
