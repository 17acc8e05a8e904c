/** Stand-ins for the providers, written from their documents. They share no mapping code with the product.  */
@NullMarked
package org.invoicerelay.sandbox;

import org.jspecify.annotations.NullMarked;
