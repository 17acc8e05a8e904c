/** Tools for a mapping's author: what is overridden, and the cases that test it. */
@NullMarked
package org.invoicerelay.mapping;

import org.jspecify.annotations.NullMarked;
