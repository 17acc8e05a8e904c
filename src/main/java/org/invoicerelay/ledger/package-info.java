/** The durable record of every batch, document and attempt, on SQLite or PostgreSQL. Here are its entry points and values. */
@NullMarked
package org.invoicerelay.ledger;

import org.jspecify.annotations.NullMarked;
