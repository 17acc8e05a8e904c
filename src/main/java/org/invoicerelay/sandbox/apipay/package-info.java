/** The stand-in for ApiPay.  */
@NullMarked
package org.invoicerelay.sandbox.apipay;

import org.jspecify.annotations.NullMarked;
