/** The {@code invoice-relay:} Camel component: documents in, events out. */
@NullMarked
package org.invoicerelay.component;

import org.jspecify.annotations.NullMarked;
