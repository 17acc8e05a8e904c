/** Bazarbay's recurring invoices, Kazakhstan. */
@NullMarked
package org.invoicerelay.provider.bazarbay;

import org.jspecify.annotations.NullMarked;
