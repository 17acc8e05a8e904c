/** The stand-in for Bazarbay.  */
@NullMarked
package org.invoicerelay.sandbox.bazarbay;

import org.jspecify.annotations.NullMarked;
