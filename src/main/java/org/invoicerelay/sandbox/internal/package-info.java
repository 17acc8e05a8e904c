/** What the sandbox's own packages share. */
@NullMarked
package org.invoicerelay.sandbox.internal;

import org.jspecify.annotations.NullMarked;
