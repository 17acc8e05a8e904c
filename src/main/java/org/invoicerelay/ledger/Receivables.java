package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.invoicerelay.document.Money;
import org.jspecify.annotations.Nullable;

/** Who owes what. Sums come from tables that every transaction keeps in step, so no page adds up a million invoices. */
public final class Receivables {
    private static final String COUNTED = "account NOT LIKE '%~%' AND month BETWEEN ? AND ?";

    private final Ledger ledger;

    /** By the month of issue, as yyyy-MM, both ends included. */
    public record Period(String from, String to) {
        public static final Period ALWAYS = new Period("", "9999-12");
    }

    /** @param due as yyyy-MM-dd; empty for none */
    public record Sum(String customerKey, String customer, String billing, String due, long documents, Money total) {}

    /**
     * @param billing open, paid or void
     * @param customerKey null for everyone
     * @param dueBefore null for any due date, or none
     */
    public record Selection(
            String billing,
            Period period,
            @Nullable String customerKey,
            @Nullable LocalDate dueBefore) {}

    Receivables(Ledger ledger) {
        this.ledger = ledger;
    }

    public List<Sum> sums(Period period) {
        return ledger.read(sql -> sql.list(
                "SELECT '', '', billing, due_date, sum(documents), sum(total_minor), currency FROM receivable_sum WHERE "
                        + COUNTED + " GROUP BY billing, due_date, currency",
                Receivables::sum,
                period.from,
                period.to));
    }

    /** The accounts with open invoices. */
    public List<String> accounts() {
        return ledger.read(sql -> sql.list(
                "SELECT DISTINCT account FROM receivable_sum WHERE billing = 'open' AND account NOT LIKE '%~%' ORDER BY 1",
                row -> row.getString(1)));
    }

    /** The sums of so many customers, in the order of their keys. */
    public List<Sum> ofCustomers(Period period, boolean onlyOwing, String fromKey, int customers) {
        return ledger.read(sql -> sql
                .list(
                        "SELECT DISTINCT customer_key FROM receivable WHERE customer_key >= ? AND "
                                + (onlyOwing ? "billing = 'open'" : "billing IN ('open', 'paid', 'void')") + " AND "
                                + COUNTED + " ORDER BY 1 LIMIT ?",
                        row -> row.getString(1),
                        fromKey,
                        period.from,
                        period.to,
                        customers)
                .stream()
                .flatMap(key -> sql
                        .list(
                                "SELECT customer_key, min(customer), billing, due_date, sum(documents), sum(total_minor), currency FROM receivable WHERE customer_key = ? AND "
                                        + COUNTED + " GROUP BY customer_key, billing, due_date, currency",
                                Receivables::sum,
                                key,
                                period.from,
                                period.to)
                        .stream())
                .toList());
    }

    private static Sum sum(ResultSet row) throws SQLException {
        return new Sum(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                row.getLong(5),
                Money.ofMinorUnits(row.getLong(6), row.getString(7)));
    }

    /** What has been voided, deleted or cancelled of a batch's deliveries. */
    public List<Sum> endedIn(long batch) {
        return ledger.read(sql -> sql.list(
                "SELECT '', '', 'void', '', count(*), sum(total_minor), currency FROM document WHERE billing IN ('void', 'plan_ended') AND batch_id + 0 = ? GROUP BY currency",
                Receivables::sum,
                batch));
    }

    /** The invoices by due date, from after one of them, for as long as they are wanted. */
    public void forEach(Selection selection, long afterDocument, Predicate<Entry> wanted) {
        String afterDue = ledger.documents()
                .byId(afterDocument)
                .map(entry -> entry.dates().due())
                .orElse("");
        ledger.read(sql -> {
            // The period's own due dates keep the search to a part of the index.
            List<String> range = sql.first(
                            "SELECT COALESCE(min(due_date), ''), COALESCE(max(due_date), '') FROM receivable_sum WHERE billing = ? AND "
                                    + COUNTED,
                            row -> List.of(row.getString(1), row.getString(2)),
                            selection.billing,
                            selection.period.from,
                            selection.period.to)
                    .orElseThrow();
            String first = Collections.max(List.of(range.get(0), afterDue, selection.dueBefore == null ? "" : "0"));
            String last = Collections.min(List.of(
                    range.get(1),
                    selection.dueBefore == null
                            ? "9999"
                            : selection.dueBefore.minusDays(1).toString()));
            String due = selection.customerKey == null ? "COALESCE(d.due_date, '')" : "COALESCE(d.due_date, '') || ''";
            sql.eachWhile(
                    Entry.SELECT + "WHERE d.billing = ? AND " + due + " BETWEEN ? AND ? AND (" + due
                            + " > ? OR d.id > ?) AND d.account NOT LIKE '%~%' AND substr(d.issue_date, 1, 7) BETWEEN ? AND ?"
                            + (selection.customerKey == null ? " AND ? = ''" : " AND d.customer_key = ?") + " ORDER BY "
                            + due + ", d.id",
                    row -> wanted.test(Entry.read(row)),
                    selection.billing,
                    first,
                    last,
                    afterDue,
                    afterDocument,
                    selection.period.from,
                    selection.period.to,
                    requireNonNullElse(selection.customerKey, ""));
            return true;
        });
    }
}
