/** One request and its reply, and what limits an account's requests: rate, daily quota and circuit breaker. */
@NullMarked
package org.invoicerelay.delivery.internal.http;

import org.jspecify.annotations.NullMarked;
