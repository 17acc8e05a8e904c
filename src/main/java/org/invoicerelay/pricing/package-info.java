/** Turns the figures of a document's cells into its lines. */
@NullMarked
package org.invoicerelay.pricing;

import org.jspecify.annotations.NullMarked;
