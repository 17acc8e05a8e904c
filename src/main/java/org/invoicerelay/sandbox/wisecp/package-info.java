/** The stand-in for WISECP.  */
@NullMarked
package org.invoicerelay.sandbox.wisecp;

import org.jspecify.annotations.NullMarked;
