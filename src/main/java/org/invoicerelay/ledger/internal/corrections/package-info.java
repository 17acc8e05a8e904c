/** Newer copies of documents, and people's decisions on doubts. */
@NullMarked
package org.invoicerelay.ledger.internal.corrections;

import org.jspecify.annotations.NullMarked;
