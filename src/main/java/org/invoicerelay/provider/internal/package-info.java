/** What deliveries need of a provider's declared parts. It is no API. */
@NullMarked
package org.invoicerelay.provider.internal;

import org.jspecify.annotations.NullMarked;
