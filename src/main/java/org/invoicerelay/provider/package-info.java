/** What all providers have in common: operations as data, accounts, requests, replies, verdicts and look-ups. */
@NullMarked
package org.invoicerelay.provider;

import org.jspecify.annotations.NullMarked;
