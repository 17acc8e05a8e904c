/** Parts of documents that are no API. */
@NullMarked
package org.invoicerelay.document.internal;

import org.jspecify.annotations.NullMarked;
