/** Keeps a home folder's files in step with what the ledger has erased. */
@NullMarked
package org.invoicerelay.erasure;

import org.jspecify.annotations.NullMarked;
