/** The stand-in for Billgate.  */
@NullMarked
package org.invoicerelay.sandbox.billgate;

import org.jspecify.annotations.NullMarked;
