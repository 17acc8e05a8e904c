/** Where batches come from: the inbox, SFTP servers and SQL tables. */
@NullMarked
package org.invoicerelay.source;

import org.jspecify.annotations.NullMarked;
