/** ApiPay.kz: invoices and subscriptions that customers pay in Kaspi.  */
@NullMarked
package org.invoicerelay.provider.apipay;

import org.jspecify.annotations.NullMarked;
