/** Support that is shared between packages, but is no API. */
@NullMarked
package org.invoicerelay.support.internal;

import org.jspecify.annotations.NullMarked;
