/** The use cases that commands, pages and the API share. Each takes the actor. Commands and controllers write to the ledger only through a use case. */
@NullMarked
package org.invoicerelay.app.internal;

import org.jspecify.annotations.NullMarked;
