/** The use cases that build on the month-end classes. */
@NullMarked
package org.invoicerelay.monthend.internal;

import org.jspecify.annotations.NullMarked;
