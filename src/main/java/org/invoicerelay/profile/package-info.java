/** Adapts someone else's export to the batch columns. */
@NullMarked
package org.invoicerelay.profile;

import org.jspecify.annotations.NullMarked;
