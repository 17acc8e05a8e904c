/** What is recorded about each change: tallies, the audit log, and events for routes. */
@NullMarked
package org.invoicerelay.ledger.internal.events;

import org.jspecify.annotations.NullMarked;
