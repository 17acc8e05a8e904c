package org.invoicerelay.delivery;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.invoicerelay.document.Document;
import org.invoicerelay.ledger.Lock;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;

/**
 * What the look-first route is given.
 *
 * @param found the route adds the ids of those that the provider has something for
 * @param customerId finds a document's customer at a provider that has customer records
 */
public record NewDocuments(
        Account account,
        Inquiry inquiry,
        Lock lock,
        List<Stored> documents,
        Set<Long> found,
        Function<Document, Optional<String>> customerId) {
    public NewDocuments(Account account, Inquiry inquiry, Lock lock, List<Stored> documents, Set<Long> found) {
        this(account, inquiry, lock, documents, found, any -> Optional.empty());
    }
}
