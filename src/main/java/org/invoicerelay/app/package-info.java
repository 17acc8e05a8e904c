/** Puts the parts together: settings, the ledger, and the Camel context that runs {@code routes/}.  */
@NullMarked
package org.invoicerelay.app;

import org.jspecify.annotations.NullMarked;
