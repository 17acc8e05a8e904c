/** Plays the sample batches through the real routes, against the sandbox, an SFTP server and a table of its own.  */
@NullMarked
package org.invoicerelay.demo;

import org.jspecify.annotations.NullMarked;
