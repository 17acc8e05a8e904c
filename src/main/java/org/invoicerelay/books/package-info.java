/** Whether each account still opens the books that its documents are in, and what a person may do when it does not. */
@NullMarked
package org.invoicerelay.books;

import org.jspecify.annotations.NullMarked;
