/** The one wiring: what {@code serve} and a host application both get from Spring Boot. */
@NullMarked
package org.invoicerelay.autoconfigure;

import org.jspecify.annotations.NullMarked;
