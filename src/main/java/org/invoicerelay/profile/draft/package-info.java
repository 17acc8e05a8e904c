/** Drafts a profile for an unknown export, by finding the reading under which its lines come to its totals. */
@NullMarked
package org.invoicerelay.profile.draft;

import org.jspecify.annotations.NullMarked;
