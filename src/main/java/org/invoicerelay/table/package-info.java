/** Turns a CSV, TSV or XLSX file into rows of text. Knows nothing of invoices. */
@NullMarked
package org.invoicerelay.table;

import org.jspecify.annotations.NullMarked;
