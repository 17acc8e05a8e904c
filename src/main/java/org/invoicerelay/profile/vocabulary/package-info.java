/** What headings and status words mean, as the files in {@code mappings/vocabulary/} list them by language. */
@NullMarked
package org.invoicerelay.profile.vocabulary;

import org.jspecify.annotations.NullMarked;
