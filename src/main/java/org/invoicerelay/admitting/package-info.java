/** The steps of the intake route, which every batch takes into the ledger. */
@NullMarked
package org.invoicerelay.admitting;

import org.jspecify.annotations.NullMarked;
