/** What {@code serve} offers over HTTP: the operator's pages, the JSON API, webhooks and metrics.  */
@NullMarked
package org.invoicerelay.console;

import org.jspecify.annotations.NullMarked;
