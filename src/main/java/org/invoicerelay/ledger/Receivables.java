package org.invoicerelay.ledger;

import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Coded;
import org.jspecify.annotations.Nullable;

/** Who owes what. Today's sums come from tables that every transaction keeps in step, so no page adds up a million invoices. */
public final class Receivables {
    private final Store store;

    /** What has become of a delivered invoice, credit note or plan. */
    public enum Billing implements Coded {
        /** Something is due, or some of a credit note is not yet used. */
        OPEN,
        /** An invoice that is paid or credited in full. */
        PAID,
        /** A credit note that is used up. */
        APPLIED,
        VOID,
        DRAFT,
        /** The provider no longer shows it. */
        MISSING,
        PLAN,
        PLAN_ENDED
    }

    /**
     * By the month of issue, as yyyy-MM, both ends included.
     *
     * @param asOf the day at whose end amounts due are wanted; null for now, with invoices that are dated ahead
     */
    public record Period(String from, String to, @Nullable LocalDate asOf) {
        public static final Period ALWAYS = new Period("", "9999-12");

        public Period(String from, String to) {
            this(from, to, null);
        }

        public Period asOf(@Nullable LocalDate day) {
            return new Period(from, to, day);
        }
    }

    /**
     * @param due as yyyy-MM-dd; empty for none
     * @param total of the bills, of which {@code paid} is paid and {@code owed} is due
     * @param credit of the credit notes, of which {@code unapplied} is not yet used
     */
    public record Sum(
            String customerKey,
            String customer,
            Billing billing,
            String due,
            long documents,
            Money total,
            Money paid,
            Money owed,
            Money credit,
            Money unapplied) {
        private Sum withoutBalances() {
            Money zero = Money.ofMinorUnits(0, total.currency());
            return new Sum(customerKey, customer, billing, due, documents, total, zero, zero, credit, zero);
        }
    }

    /** @param due below zero for a credit note */
    public record Item(Entry entry, Money due, Money paid) {}

    /**
     * @param billing {@code PAID} for the invoices of which anything is paid, and {@code APPLIED} for those that are credited in full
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

    /** For an earlier day, only the amounts due and paid are as they were then. */
    public List<Sum> sums(Period period) {
        LocalDate day = period.asOf;
        return store.read(db -> day == null
                ? db.receivables.overall(period)
                : Stream.concat(
                                db.receivables.overall(period).stream().map(Sum::withoutBalances),
                                Stream.concat(
                                        db.receivables.owedOn(day, period, false, "").stream(),
                                        db.receivables.paidOn(day, period).stream()))
                        .toList());
    }

    /** The accounts with open invoices. */
    public List<String> accounts() {
        return store.read(db -> db.receivables.accountsOwed());
    }

    public List<Sum> openAt(String account) {
        return store.read(db -> db.receivables.openAt(account));
    }

    /** The sums of so many customers, in the order of their keys. For an earlier day, they hold only the amounts due. */
    public List<Sum> ofCustomers(Period period, boolean onlyOwing, String fromKey, int customers) {
        LocalDate day = period.asOf;
        if (day == null) {
            return store.read(db -> db.receivables.customerKeys(period, onlyOwing, fromKey, customers).stream()
                    .flatMap(key -> db.receivables.ofCustomer(key, period).stream())
                    .toList());
        }
        Set<String> seen = new HashSet<>();
        return store.read(db -> db.receivables.owedOn(day, period, true, fromKey)).stream()
                .takeWhile(sum -> !seen.add(sum.customerKey) || seen.size() <= customers)
                .toList();
    }

    /** What has been voided, deleted or cancelled of a batch's deliveries. */
    public List<Sum> endedIn(long batch) {
        return store.read(db -> db.receivables.endedIn(batch));
    }

    /** The invoices by due date, from after one of them, for as long as they are wanted. Those that are only partly paid come first. */
    public void forEach(Selection selection, long afterDocument, Predicate<Item> wanted) {
        List<Billing> kinds = switch (selection.billing) {
            case PAID -> List.of(Billing.OPEN, Billing.DRAFT, Billing.VOID, Billing.MISSING, Billing.PAID);
            case APPLIED -> List.of(Billing.PAID);
            default -> List.of(selection.billing);
        };
        Predicate<Item> listed = item -> switch (selection.billing) {
            case PAID -> item.paid.amount().signum() != 0;
            case APPLIED -> item.entry.isCreditedInFull();
            default -> true;
        };
        store.scan(db -> {
            int first = db.documents
                    .get(afterDocument, DocumentTable.BILLING)
                    .map(kind -> Math.max(0, kinds.indexOf(kind)))
                    .orElse(0);
            boolean[] more = {true};
            for (int i = first; i < kinds.size() && more[0]; i++) {
                db.receivables.invoicesWhile(
                        selection,
                        kinds.get(i),
                        i == first ? afterDocument : 0,
                        item -> more[0] = !listed.test(item) || wanted.test(item));
            }
        });
    }
}
