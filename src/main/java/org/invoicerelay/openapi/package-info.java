/** Drafts a provider from an OpenAPI document. */
@NullMarked
package org.invoicerelay.openapi;

import org.jspecify.annotations.NullMarked;
