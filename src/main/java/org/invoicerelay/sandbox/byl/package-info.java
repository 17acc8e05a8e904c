/** The stand-in for Byl.  */
@NullMarked
package org.invoicerelay.sandbox.byl;

import org.jspecify.annotations.NullMarked;
