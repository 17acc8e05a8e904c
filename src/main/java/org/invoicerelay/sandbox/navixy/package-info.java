/** The stand-in for Navixy.  */
@NullMarked
package org.invoicerelay.sandbox.navixy;

import org.jspecify.annotations.NullMarked;
