/** What a batch holds, whoever it is for: columns, documents, money and statuses. */
@NullMarked
package org.invoicerelay.document;

import org.jspecify.annotations.NullMarked;
