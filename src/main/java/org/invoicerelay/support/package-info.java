/** Small tools with no knowledge of invoices: JSON, safe file writes, spelling hints. */
@NullMarked
package org.invoicerelay.support;

import org.jspecify.annotations.NullMarked;
