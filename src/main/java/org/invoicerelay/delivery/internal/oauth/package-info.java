/** An account's credentials: its key, or OAuth 2 tokens that are fetched, stored and refreshed. */
@NullMarked
package org.invoicerelay.delivery.internal.oauth;

import org.jspecify.annotations.NullMarked;
