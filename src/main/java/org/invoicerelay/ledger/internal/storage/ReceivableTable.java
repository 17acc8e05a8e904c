package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The table {@code receivable}, which sums bills by customer, and {@code receivable_sum}, which sums them over all. */
public record ReceivableTable(Sql sql) {
    private static final Field<String> MONTH = Field.text("month");
    private static final String COUNTED = Where.CURRENT_ACCOUNT + " AND month BETWEEN ? AND ?";
    private static final String SUMS =
            "billing, due_date, currency, sum(documents) AS documents, sum(total_minor) AS total_minor FROM ";
    private static final String OF_NOBODY = "SELECT '' AS customer_key, '' AS customer, ";

    /**
     * @param month of issue, as yyyy-MM
     * @param due empty for none
     */
    public record Key(String account, String currency, String month, String due, Receivables.Billing billing) {
        private List<Field.Value> values() {
            return List.of(
                    DocumentTable.ACCOUNT.is(account),
                    DocumentTable.CURRENCY.is(currency),
                    MONTH.is(month),
                    DocumentTable.DUE_DATE.is(due),
                    DocumentTable.BILLING.is(billing));
        }
    }

    /** Amounts are in minor units. */
    public record Sums(long documents, long total) {
        public Sums plus(Sums more) {
            return new Sums(documents + more.documents, total + more.total);
        }

        private List<Field.Value> values() {
            return List.of(TallyTable.DOCUMENTS.is(documents), DocumentTable.TOTAL.is(total));
        }
    }

    /** A customer's name in one spelling, and short enough for any database's index. */
    public static String keyOf(@Nullable String customer) {
        return Words.shorten(Words.fold(requireNonNullElse(customer, "")), 200);
    }

    public void addOverall(Key key, Sums sums) {
        sql.addTo("receivable_sum", key.values(), sums.values());
    }

    public void add(String customerKey, String customer, Key key, Sums sums) {
        List<Field.Value> whole = new ArrayList<>(key.values());
        whole.add(DocumentTable.CUSTOMER_KEY.is(customerKey));
        sql.addTo("receivable", whole, sums.values(), DocumentTable.CUSTOMER.is(Words.shorten(customer, 200)));
    }

    public boolean hasCustomer(String account, String customer) {
        return sql.exists("receivable WHERE customer_key = ? AND account = ?", keyOf(customer), account);
    }

    public List<Receivables.Sum> overall(Receivables.Period period) {
        return sums(
                OF_NOBODY + SUMS + "receivable_sum WHERE " + COUNTED + " GROUP BY billing, due_date, currency",
                period.from(),
                period.to());
    }

    public List<String> accountsOwed() {
        return sql.values(
                DocumentTable.ACCOUNT,
                "SELECT DISTINCT account FROM receivable_sum WHERE billing = 'open' AND " + Where.CURRENT_ACCOUNT
                        + " ORDER BY 1");
    }

    public List<String> customerKeys(Receivables.Period period, boolean onlyOwing, String from, int limit) {
        String query = "SELECT DISTINCT customer_key FROM receivable WHERE customer_key >= ? AND "
                + (onlyOwing ? "billing = 'open'" : "billing IN ('open', 'paid', 'void')") + " AND " + COUNTED
                + " ORDER BY 1 LIMIT ?";
        return sql.values(DocumentTable.CUSTOMER_KEY, query, from, period.from(), period.to(), limit);
    }

    public List<Receivables.Sum> ofCustomer(String key, Receivables.Period period) {
        return sums(
                "SELECT customer_key, min(customer) AS customer, " + SUMS + "receivable WHERE customer_key = ? AND "
                        + COUNTED + " GROUP BY customer_key, billing, due_date, currency",
                key,
                period.from(),
                period.to());
    }

    public List<Receivables.Sum> endedIn(long batch) {
        return sums(OF_NOBODY + """
                'void' AS billing, '' AS due_date, currency, count(*) AS documents, sum(total_minor) AS total_minor
                FROM document WHERE billing IN ('void', 'plan_ended') AND batch_id + 0 = ? GROUP BY currency""", batch);
    }

    private List<Receivables.Sum> sums(String query, Object... arguments) {
        return sql.list(
                query,
                row -> new Receivables.Sum(
                        row.get(DocumentTable.CUSTOMER_KEY),
                        row.get(DocumentTable.CUSTOMER),
                        row.get(DocumentTable.BILLING),
                        row.get(DocumentTable.DUE_DATE),
                        row.get(TallyTable.DOCUMENTS),
                        row.money(DocumentTable.TOTAL, DocumentTable.CURRENCY)),
                arguments);
    }

    /** The invoices by due date, from after one of them, for as long as they are wanted. */
    public void invoicesWhile(Receivables.Selection selection, long after, Predicate<Entry> wanted) {
        String afterDue =
                new DocumentTable(sql).get(after, DocumentTable.DUE_DATE).orElse("");
        Receivables.Period period = selection.period();
        LocalDate dueBefore = selection.dueBefore();
        String billing = selection.billing().code();
        // The period's own due dates keep the search to a part of the index.
        UnaryOperator<String> bound = extreme -> sql.value(
                        DocumentTable.DUE_DATE,
                        "SELECT " + extreme + "(due_date) FROM receivable_sum WHERE billing = ? AND " + COUNTED,
                        billing,
                        period.from(),
                        period.to())
                .orElse("");
        String first = Collections.max(List.of(bound.apply("min"), afterDue, dueBefore == null ? "" : "0"));
        String last = Collections.min(List.of(
                bound.apply("max"),
                dueBefore == null ? "9999" : dueBefore.minusDays(1).toString()));
        String customer = selection.customerKey();
        String due = customer == null ? "COALESCE(d.due_date, '')" : "COALESCE(d.due_date, '') || ''";
        String query = DocumentTable.ENTRIES + "d.billing = ? AND " + due + " BETWEEN ? AND ? AND (" + due
                + " > ? OR d.id > ?) AND " + Where.CURRENT_ACCOUNT + " AND substr(d.issue_date, 1, 7) BETWEEN ? AND ?"
                + (customer == null ? " AND ? = ''" : " AND d.customer_key = ?") + " ORDER BY " + due + ", d.id";
        Object[] arguments = {
            billing, first, last, afterDue, after, period.from(), period.to(), requireNonNullElse(customer, "")
        };
        sql.eachWhile(query, row -> wanted.test(DocumentTable.entry(row)), arguments);
    }
}
