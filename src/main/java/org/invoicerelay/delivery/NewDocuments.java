package org.invoicerelay.delivery;

import java.util.List;
import java.util.Set;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;

/**
 * What the look-first route is given.
 *
 * @param found the route adds the ids of those that the provider has something for
 */
public record NewDocuments(Account account, Inquiry inquiry, Lock lock, List<Stored> documents, Set<Long> found) {}
