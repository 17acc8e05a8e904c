package org.invoicerelay.ledger.internal.receivables;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.ReceivableTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** Keeps the sums of what is owed in step with the documents. */
public final class ReceivableSums implements ChangeListener {
    private static final Comparator<ReceivableTable.Key> ORDER = Comparator.comparing(ReceivableTable.Key::account)
            .thenComparing(ReceivableTable.Key::currency)
            .thenComparing(ReceivableTable.Key::month)
            .thenComparing(ReceivableTable.Key::due)
            .thenComparing(ReceivableTable.Key::billing);

    private final Transaction tx;
    private final Map<String, Debtor> byCustomerKey = new TreeMap<>();
    private final Map<ReceivableTable.Key, ReceivableTable.Sums> overall = new TreeMap<>(ORDER);

    private record Debtor(String name, Map<ReceivableTable.Key, ReceivableTable.Sums> sums) {}

    public ReceivableSums(Transaction tx) {
        this.tx = tx;
    }

    private static Receivables.@Nullable Billing billingOf(Entry entry, State state, Entry.Receipt receipt) {
        if (state != State.DELIVERED || entry.total() == null) {
            return null;
        }
        return switch (entry.identity().effect()) {
            case BILL ->
                switch (requireNonNullElse(receipt.paymentStatus(), PaymentStatus.OPEN)) {
                    case OPEN -> Receivables.Billing.OPEN;
                    case PAID -> Receivables.Billing.PAID;
                    case CANCELLED -> Receivables.Billing.VOID;
                };
            case SCHEDULE -> receipt.isVoid() ? Receivables.Billing.PLAN_ENDED : Receivables.Billing.PLAN;
            case CREDIT, REPRICE, VOID, PAYMENT, NONE -> null;
        };
    }

    private static Receivables.@Nullable Billing billingOf(Entry entry) {
        return billingOf(entry, entry.state(), entry.receipt());
    }

    @Override
    public void prepare(Change change) {
        Entry entry = change.before();
        Receivables.Billing billing = billingOf(entry, change.state(), change.receipt());
        if (billing != billingOf(entry)) {
            change.set(DocumentTable.BILLING, billing)
                    .set(DocumentTable.CUSTOMER_KEY, ReceivableTable.keyOf(entry.customer()));
        }
    }

    @Override
    public void applied(Change change) {
        Entry entry = change.before();
        Receivables.Billing billing = billingOf(entry, change.state(), change.receipt());
        if (billing != billingOf(entry)) {
            add(entry, entry.customer(), billingOf(entry), -1);
            add(entry, entry.customer(), billing, 1);
        }
    }

    public void moveToCustomer(Entry entry, String customer) {
        add(entry, entry.customer(), billingOf(entry), -1);
        add(entry, customer, billingOf(entry), 1);
    }

    private void add(Entry entry, @Nullable String customer, Receivables.@Nullable Billing billing, int sign) {
        if (billing != null) {
            Money total = requireNonNull(entry.total());
            String issued = entry.dates().issued();
            ReceivableTable.Key key = new ReceivableTable.Key(
                    entry.identity().account(),
                    total.currency(),
                    issued == null ? "" : issued.substring(0, 7),
                    requireNonNullElse(entry.dates().due(), ""),
                    billing);
            ReceivableTable.Sums sums = new ReceivableTable.Sums(sign, sign * total.minorUnits());
            overall.merge(key, sums, ReceivableTable.Sums::plus);
            Debtor debtor = byCustomerKey.computeIfAbsent(
                    ReceivableTable.keyOf(customer),
                    any -> new Debtor(requireNonNullElse(customer, ""), new TreeMap<>(ORDER)));
            debtor.sums.merge(key, sums, ReceivableTable.Sums::plus);
        }
    }

    /** May also be called early, by a transaction that reads the sums that it has changed. */
    @Override
    public boolean flush() {
        overall.forEach(tx.receivables::addOverall);
        byCustomerKey.forEach((customer, debtor) ->
                debtor.sums.forEach((key, sums) -> tx.receivables.add(customer, debtor.name, key, sums)));
        overall.clear();
        byCustomerKey.clear();
        return false;
    }
}
