/** What the ledger keeps of a provider's company. */
@NullMarked
package org.invoicerelay.books.internal;

import org.jspecify.annotations.NullMarked;
