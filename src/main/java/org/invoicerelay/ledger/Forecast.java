package org.invoicerelay.ledger;

import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.internal.access.Stakes;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.jspecify.annotations.Nullable;

/** What a batch would do to money, given what the ledger holds. It stores nothing. */
public final class Forecast {
    private final Store store;
    private final Stakes stakes;

    /** @param approvalReason null if it would need no approval */
    public record Result(
            ApprovalRules.Weight weight, @Nullable String approvalReason) {}

    Forecast(Store store, ApprovalRules rules, Admission.Terms terms) {
        this.store = store;
        this.stakes = new Stakes(rules, terms, 0);
    }

    public void add(Submission submission) {
        store.scan(db -> stakes.add(db, submission, true));
    }

    public Result finish() {
        return store.read(db -> {
            stakes.finish(db);
            return new Result(stakes.weightWithoutCopies(), stakes.objection());
        });
    }
}
