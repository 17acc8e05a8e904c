/** All of the ledger's SQL, with a class for each table or aggregate. Each column is declared once, as a {@link Field}. */
@NullMarked
package org.invoicerelay.ledger.internal.storage;

import org.jspecify.annotations.NullMarked;
