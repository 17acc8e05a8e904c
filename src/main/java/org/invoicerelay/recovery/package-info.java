/** Finds what result files and providers know, for a ledger that is missing or older than its home folder. */
@NullMarked
package org.invoicerelay.recovery;

import org.jspecify.annotations.NullMarked;
