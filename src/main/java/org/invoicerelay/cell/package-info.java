/** Reads one cell as its column's type, in number and date formats that are decided once for a file. */
@NullMarked
package org.invoicerelay.cell;

import org.jspecify.annotations.NullMarked;
