/** The home folder and relay.yaml. Each package reads its own part into its own record. */
@NullMarked
package org.invoicerelay.settings;

import org.jspecify.annotations.NullMarked;
