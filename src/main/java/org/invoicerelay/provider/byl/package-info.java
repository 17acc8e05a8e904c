/** Byl, Mongolia. */
@NullMarked
package org.invoicerelay.provider.byl;

import org.jspecify.annotations.NullMarked;
