package org.invoicerelay.ledger;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Coded;
import org.jspecify.annotations.Nullable;

/** Who owes what. Sums come from tables that every transaction keeps in step, so no page adds up a million invoices. */
public final class Receivables {

    private final Store store;

    /** What has become of a delivered invoice or plan. */
    public enum Billing implements Coded {
        OPEN,
        PAID,
        VOID,
        PLAN,
        PLAN_ENDED
    }

    /** By the month of issue, as yyyy-MM, both ends included. */
    public record Period(String from, String to) {
        public static final Period ALWAYS = new Period("", "9999-12");
    }

    /** @param due as yyyy-MM-dd; empty for none */
    public record Sum(String customerKey, String customer, Billing billing, String due, long documents, Money total) {}

    /**
     * @param customerKey null for everyone
     * @param dueBefore null for any due date, or none
     */
    public record Selection(
            Billing billing,
            Period period,
            @Nullable String customerKey,
            @Nullable LocalDate dueBefore) {}

    Receivables(Store store) {
        this.store = store;
    }

    public List<Sum> sums(Period period) {
        return store.read(db -> db.receivables.overall(period));
    }

    /** The accounts with open invoices. */
    public List<String> accounts() {
        return store.read(db -> db.receivables.accountsOwed());
    }

    /** The sums of so many customers, in the order of their keys. */
    public List<Sum> ofCustomers(Period period, boolean onlyOwing, String fromKey, int customers) {
        return store.read(db -> db.receivables.customerKeys(period, onlyOwing, fromKey, customers).stream()
                .flatMap(key -> db.receivables.ofCustomer(key, period).stream())
                .toList());
    }

    /** What has been voided, deleted or cancelled of a batch's deliveries. */
    public List<Sum> endedIn(long batch) {
        return store.read(db -> db.receivables.endedIn(batch));
    }

    /** The invoices by due date, from after one of them, for as long as they are wanted. */
    public void forEach(Selection selection, long afterDocument, Predicate<Entry> wanted) {
        store.scan(db -> db.receivables.invoicesWhile(selection, afterDocument, wanted));
    }
}
