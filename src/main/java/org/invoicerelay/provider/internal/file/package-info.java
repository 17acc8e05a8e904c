/** What a provider.yaml says, as records. Each key of the file is one record component. */
@NullMarked
package org.invoicerelay.provider.internal.file;

import org.jspecify.annotations.NullMarked;
