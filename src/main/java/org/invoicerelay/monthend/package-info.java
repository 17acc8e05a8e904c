/** An accountant's tasks, for the console, the API and the command line alike. */
@NullMarked
package org.invoicerelay.monthend;

import org.jspecify.annotations.NullMarked;
