/** What reading asks of the ledger, and parts of the dry run. */
@NullMarked
package org.invoicerelay.intake.internal;

import org.jspecify.annotations.NullMarked;
