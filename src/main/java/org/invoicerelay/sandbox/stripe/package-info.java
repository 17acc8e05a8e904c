/** Stripe's stand-in. */
@NullMarked
package org.invoicerelay.sandbox.stripe;

import org.jspecify.annotations.NullMarked;
