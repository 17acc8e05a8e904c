/** Billgate, the API of Billme in Thailand. */
@NullMarked
package org.invoicerelay.provider.billgate;

import org.jspecify.annotations.NullMarked;
