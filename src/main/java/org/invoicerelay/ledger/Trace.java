package org.invoicerelay.ledger;

import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Remote;
import org.jspecify.annotations.Nullable;

/**
 * What a result file or a provider says of one document.
 *
 * @param document the id that it had; 0 if only a provider knows it
 * @param status as results word it
 * @param receipt in the vocabulary of reply templates
 */
public record Trace(
        long document,
        Identity identity,
        String status,
        int attempts,
        @Nullable Money total,
        Remote receipt,
        String message,
        @Nullable Reason reason) {
    public static long idOf(long batch, long position) {
        return Batch.firstDocument(batch) + position;
    }

    Trace under(String account) {
        return new Trace(
                document,
                new Identity(account, identity.operation(), identity.reference()),
                status,
                attempts,
                total,
                receipt,
                message,
                reason);
    }
}
