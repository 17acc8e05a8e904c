/** The durable record of every batch, document and attempt, on SQLite or PostgreSQL. All SQL about it is here. */
@NullMarked
package org.invoicerelay.ledger;

import org.jspecify.annotations.NullMarked;
