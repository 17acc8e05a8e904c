package org.invoicerelay.ledger.internal.receivables;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Balance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.ReceivableTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** Keeps the sums of what is owed in step with the documents, and dates each change of an amount due. */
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

    /** What one document adds to the sums. */
    private record Share(Receivables.Billing billing, ReceivableTable.Sums sums) {}

    public ReceivableSums(Transaction tx) {
        this.tx = tx;
    }

    private static @Nullable Share shareOf(Entry entry, State state, Entry.Receipt receipt) {
        Money total = entry.total();
        if (!entry.isAtProviderIn(state) || total == null || !entry.identity().creates()) {
            return null;
        }
        Balance balance = entry.balanceWith(receipt);
        long paid = balance == null ? 0 : new Money(balance.paid(), total.currency()).minorUnits();
        long due = balance == null ? 0 : new Money(balance.due(), total.currency()).minorUnits();
        return switch (entry.effect()) {
            case BILL ->
                new Share(
                        billingOf(receipt, due, Receivables.Billing.PAID),
                        new ReceivableTable.Sums(1, total.minorUnits(), paid, due, 0, 0));
            case CREDIT ->
                new Share(
                        billingOf(receipt, due, Receivables.Billing.APPLIED),
                        new ReceivableTable.Sums(1, 0, 0, 0, total.minorUnits(), due));
            case SCHEDULE ->
                new Share(
                        receipt.isVoid() ? Receivables.Billing.PLAN_ENDED : Receivables.Billing.PLAN,
                        new ReceivableTable.Sums(1, total.minorUnits(), 0, 0, 0, 0));
            case REPRICE, VOID, PAYMENT, NONE -> null;
        };
    }

    private static Receivables.Billing billingOf(Entry.Receipt receipt, long due, Receivables.Billing settled) {
        if (receipt.isVoid()) {
            return Receivables.Billing.VOID;
        } else if (receipt.isPaid() || receipt.isOpen()) {
            return due == 0 ? settled : Receivables.Billing.OPEN;
        }
        return receipt.isMissing() ? Receivables.Billing.MISSING : Receivables.Billing.DRAFT;
    }

    private static @Nullable Share shareOf(Entry entry) {
        return shareOf(entry, entry.state(), entry.receipt());
    }

    @Override
    public void prepare(Change change) {
        Entry entry = change.before();
        Share share = shareOf(entry, change.state(), change.receipt());
        if (!Objects.equals(share, shareOf(entry))) {
            change.set(DocumentTable.BILLING, share == null ? null : share.billing)
                    .set(DocumentTable.DUE_MINOR, share == null ? null : share.sums.owed())
                    .set(DocumentTable.CUSTOMER_KEY, ReceivableTable.keyOf(entry.customer()));
        }
    }

    @Override
    public void applied(Change change) {
        Entry entry = change.before();
        Share before = shareOf(entry);
        Share after = shareOf(entry, change.state(), change.receipt());
        if (Objects.equals(before, after)) {
            return;
        }
        add(entry, entry.customer(), before, -1);
        add(entry, entry.customer(), after, 1);
        if (after == null) {
            tx.receivables.forgetChanges(entry.id());
            return;
        }
        // An invoice that is paid when it is delivered was owed until then. A draft never was.
        boolean wasOwed = entry.effect() == Effect.BILL && change.receipt().isPaid();
        long owed = before != null ? before.sums.owed() : wasOwed ? after.sums.total() : after.sums.owed();
        long newlyPaid = after.sums.paid() - (before == null ? 0 : before.sums.paid());
        if (owed != after.sums.owed() || newlyPaid != 0) {
            tx.receivables.addChange(entry.id(), dayOf(change), after.sums.owed() - owed, newlyPaid);
        }
    }

    private String dayOf(Change change) {
        boolean turnedPaid =
                change.receipt().isPaid() && !change.before().receipt().isPaid();
        return ReceivableTable.dayOf(turnedPaid ? change.receipt().paidAt() : change.effectiveOn(), tx.now());
    }

    public void moveToCustomer(Entry entry, String customer) {
        add(entry, entry.customer(), shareOf(entry), -1);
        add(entry, customer, shareOf(entry), 1);
    }

    private void add(Entry entry, @Nullable String customer, @Nullable Share share, int sign) {
        if (share != null) {
            String issued = entry.dates().issued();
            ReceivableTable.Key key = new ReceivableTable.Key(
                    entry.identity().account(),
                    requireNonNull(entry.total()).currency(),
                    issued == null ? "" : issued.substring(0, 7),
                    requireNonNullElse(entry.dates().due(), ""),
                    share.billing);
            ReceivableTable.Sums sums = share.sums.times(sign);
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
