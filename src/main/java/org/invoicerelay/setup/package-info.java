/** Setting up accounts and approval limits in the console. */
@NullMarked
package org.invoicerelay.setup;

import org.jspecify.annotations.NullMarked;
