/** What the overview, {@code status}, the health check and notifications all report. */
@NullMarked
package org.invoicerelay.results.internal;

import org.jspecify.annotations.NullMarked;
