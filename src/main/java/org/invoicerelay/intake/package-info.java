/** Reads a table whole, groups its rows into documents and validates them. Stores and sends nothing. */
@NullMarked
package org.invoicerelay.intake;

import org.jspecify.annotations.NullMarked;
