/** What the home folder knows of the ledger, and how a ledger that is behind catches up with it. */
@NullMarked
package org.invoicerelay.ledger.internal.recovery;

import org.jspecify.annotations.NullMarked;
