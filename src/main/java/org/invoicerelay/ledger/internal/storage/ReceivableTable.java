package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * The table {@code receivable}, which sums bills and credit notes by customer; {@code receivable_sum}, which sums them over all; and
 * {@code due_change}, from which an earlier day's amounts are worked out.
 */
public record ReceivableTable(Sql sql) {
    static final Field<Long> PAID = Field.number("paid_minor");
    static final Field<Long> CREDIT = Field.number("credit_minor");
    private static final Field<Long> UNAPPLIED = Field.number("unapplied_minor");
    private static final Field<String> MONTH = Field.text("month");
    private static final Field<String> CHANGED_ON = Field.text("changed_on");
    private static final Field<Long> CHANGE = Field.number("change_minor");

    private static final String COUNTED = Where.CURRENT_ACCOUNT + " AND month BETWEEN ? AND ?";
    private static final String NOBODY = "SELECT '' AS customer_key, '' AS customer, ";
    private static final String CUSTOMER = "SELECT customer_key, min(customer) AS customer, ";
    private static final String SUMS = """
            billing, due_date, currency, sum(documents) AS documents, sum(total_minor) AS total_minor, sum(paid_minor) AS paid_minor,
            sum(due_minor) AS due_minor, sum(credit_minor) AS credit_minor, sum(unapplied_minor) AS unapplied_minor FROM\s""";
    private static final String GROUPS = "billing, due_date, currency";

    /** What a document added to receivables at the end of a day, and the documents for which that may not be zero. */
    private static final String OWED_THEN =
            "(d.due_minor - COALESCE((SELECT sum(change_minor) FROM due_change WHERE document_id = d.id AND changed_on > ?), 0))";

    /** What had been paid of a document by the end of a day. */
    private static final String PAID_THEN =
            "COALESCE((SELECT sum(paid_minor) FROM due_change WHERE document_id = d.id AND changed_on <= ?), 0)";

    /** Later than any date. */
    private static final String NOW = "9999";

    private static final String OPEN_THEN = """
            d.id IN (SELECT id FROM document WHERE billing = 'open' UNION SELECT document_id FROM due_change WHERE changed_on > ?)
              AND d.issue_date <= ? AND substr(d.issue_date, 1, 7) BETWEEN ? AND ? AND\s""" + Where.CURRENT_ACCOUNT;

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

    /** In minor units; see the schema. */
    public record Sums(long documents, long total, long paid, long due, long credit, long unapplied) {
        public Sums plus(Sums more) {
            return new Sums(
                    documents + more.documents,
                    total + more.total,
                    paid + more.paid,
                    due + more.due,
                    credit + more.credit,
                    unapplied + more.unapplied);
        }

        public Sums times(int sign) {
            return new Sums(sign * documents, sign * total, sign * paid, sign * due, sign * credit, sign * unapplied);
        }

        public long owed() {
            return due - unapplied;
        }

        private List<Field.Value> values() {
            return List.of(
                    TallyTable.DOCUMENTS.is(documents),
                    DocumentTable.TOTAL.is(total),
                    PAID.is(paid),
                    DocumentTable.DUE_MINOR.is(due),
                    CREDIT.is(credit),
                    UNAPPLIED.is(unapplied));
        }
    }

    /** A customer's name in one spelling, and short enough for any database's index. */
    public static String keyOf(@Nullable String customer) {
        return Words.shorten(Words.fold(requireNonNullElse(customer, "")), 200);
    }

    /** The day that a provider's text begins with, or else that on which the change was seen. */
    public static String dayOf(@Nullable String stated, Instant seenAt) {
        return stated != null && stated.matches("2\\d{3}-\\d\\d-\\d\\d.*")
                ? stated.substring(0, 10)
                : LocalDate.ofInstant(seenAt, ZoneOffset.UTC).toString();
    }

    public void addOverall(Key key, Sums sums) {
        sql.addTo("receivable_sum", key.values(), sums.values());
    }

    public void add(String customerKey, String customer, Key key, Sums sums) {
        List<Field.Value> whole = new ArrayList<>(key.values());
        whole.add(DocumentTable.CUSTOMER_KEY.is(customerKey));
        sql.addTo("receivable", whole, sums.values(), DocumentTable.CUSTOMER.is(Words.shorten(customer, 200)));
    }

    public void addChange(long document, String day, long due, long paid) {
        sql.insert(
                "due_change",
                "",
                HistoryTable.DOCUMENT.is(document),
                CHANGED_ON.is(day),
                CHANGE.is(due),
                PAID.is(paid));
    }

    public void forgetChanges(long document) {
        sql.update("DELETE FROM due_change WHERE document_id = ?", document);
    }

    public boolean hasCustomer(String account, String customer) {
        return sql.exists("receivable WHERE customer_key = ? AND account = ?", keyOf(customer), account);
    }

    public List<Receivables.Sum> overall(Receivables.Period period) {
        return sums(
                NOBODY + SUMS + "receivable_sum WHERE " + COUNTED + " GROUP BY " + GROUPS, period.from(), period.to());
    }

    public List<Receivables.Sum> openAt(String account) {
        return sums(
                NOBODY + SUMS + "receivable_sum WHERE billing = 'open' AND account = ? GROUP BY " + GROUPS, account);
    }

    public List<String> accountsOwed() {
        return sql.values(
                DocumentTable.ACCOUNT,
                "SELECT DISTINCT account FROM receivable_sum WHERE billing = 'open' AND " + Where.CURRENT_ACCOUNT
                        + " ORDER BY 1");
    }

    public List<String> customerKeys(Receivables.Period period, boolean onlyOwing, String from, int limit) {
        String query = "SELECT DISTINCT customer_key FROM receivable WHERE customer_key >= ? AND "
                + (onlyOwing ? "billing = 'open'" : "billing NOT IN ('plan', 'plan_ended')") + " AND " + COUNTED
                + " ORDER BY 1 LIMIT ?";
        return sql.values(DocumentTable.CUSTOMER_KEY, query, from, period.from(), period.to(), limit);
    }

    public List<Receivables.Sum> ofCustomer(String key, Receivables.Period period) {
        return sums(
                CUSTOMER + SUMS + "receivable WHERE customer_key = ? AND " + COUNTED + " GROUP BY customer_key, "
                        + GROUPS,
                key,
                period.from(),
                period.to());
    }

    /** Only what was due, and from the documents themselves. Customers come in the order of their keys. */
    public List<Receivables.Sum> owedOn(LocalDate day, Receivables.Period period, boolean byCustomer, String fromKey) {
        String owed =
                "(SELECT customer_key, COALESCE(customer, '') AS customer, COALESCE(due_date, '') AS due_date, currency, "
                        + OWED_THEN + " AS owed FROM document d WHERE " + OPEN_THEN + " AND customer_key >= ?) earlier";
        String shares = """
                (SELECT customer_key, customer, due_date, currency, 'open' AS billing, 1 AS documents, 0 AS total_minor, 0 AS paid_minor,
                  CASE WHEN owed > 0 THEN owed ELSE 0 END AS due_minor, 0 AS credit_minor,
                  CASE WHEN owed < 0 THEN -owed ELSE 0 END AS unapplied_minor FROM\s""" + owed + " WHERE owed <> 0) shares GROUP BY ";
        String query = byCustomer
                ? CUSTOMER + SUMS + shares + "customer_key, " + GROUPS + " ORDER BY 1"
                : NOBODY + SUMS + shares + GROUPS;
        return sums(query, day.toString(), day.toString(), day.toString(), period.from(), period.to(), fromKey);
    }

    /** Only what had been paid by the end of a day. */
    public List<Receivables.Sum> paidOn(LocalDate day, Receivables.Period period) {
        return sums(
                NOBODY + SUMS + """
   (SELECT 'paid' AS billing, '' AS due_date, currency, 0 AS documents, 0 AS total_minor, c.paid_minor, 0 AS due_minor, 0 AS credit_minor,
   0 AS unapplied_minor FROM due_change c JOIN document d ON d.id = c.document_id
   WHERE c.changed_on <= ? AND c.paid_minor <> 0 AND d.issue_date <= ? AND substr(d.issue_date, 1, 7) BETWEEN ? AND ? AND\s""" + Where.CURRENT_ACCOUNT + ") payments GROUP BY " + GROUPS,
                day.toString(),
                day.toString(),
                period.from(),
                period.to());
    }

    public List<Receivables.Sum> endedIn(long batch) {
        return sums(NOBODY + SUMS + """
                (SELECT 'void' AS billing, '' AS due_date, currency, 1 AS documents, total_minor, 0 AS paid_minor, 0 AS due_minor,
                  0 AS credit_minor, 0 AS unapplied_minor
                FROM document WHERE billing IN ('void', 'plan_ended') AND batch_id + 0 = ? AND effect <> 'credit') ended GROUP BY\s""" + GROUPS, batch);
    }

    private List<Receivables.Sum> sums(String query, Object... arguments) {
        return sql.list(query, ReceivableTable::sum, arguments);
    }

    private static Receivables.Sum sum(Row row) {
        Function<Field<Long>, Money> money = field -> row.money(field, DocumentTable.CURRENCY);
        return new Receivables.Sum(
                row.get(DocumentTable.CUSTOMER_KEY),
                row.get(DocumentTable.CUSTOMER),
                row.get(DocumentTable.BILLING),
                row.get(DocumentTable.DUE_DATE),
                row.get(TallyTable.DOCUMENTS),
                money.apply(DocumentTable.TOTAL),
                money.apply(PAID),
                money.apply(DocumentTable.DUE_MINOR),
                money.apply(CREDIT),
                money.apply(UNAPPLIED));
    }

    /**
     * The invoices and credit notes of one kind by due date, from after one of them, for as long as they are wanted. What was open
     * on an earlier day may be of any kind now.
     */
    public void invoicesWhile(
            Receivables.Selection selection,
            Receivables.Billing billing,
            long after,
            Predicate<Receivables.Item> wanted) {
        Receivables.Period period = selection.period();
        String day = period.asOf() == null ? NOW : period.asOf().toString();
        boolean openThen = period.asOf() != null && selection.billing() == Receivables.Billing.OPEN;
        String customer = selection.customerKey();
        String due = customer == null && !openThen ? "COALESCE(d.due_date, '')" : "COALESCE(d.due_date, '') || ''";
        String afterDue =
                new DocumentTable(sql).get(after, DocumentTable.DUE_DATE).orElse("");
        LocalDate dueBefore = selection.dueBefore();
        String first = Collections.max(List.of(afterDue, dueBefore == null ? "" : "0"));
        String last = dueBefore == null ? NOW : dueBefore.minusDays(1).toString();
        String query = ", " + OWED_THEN + " AS due_minor, " + PAID_THEN + " AS paid_minor FROM document d WHERE ";
        List<Object> arguments = new ArrayList<>(List.of(day, day));
        if (openThen) {
            query += OWED_THEN + " <> 0 AND " + OPEN_THEN;
            Collections.addAll(arguments, day, day, day);
        } else {
            // The period's own due dates keep the search to a part of the index.
            first = Collections.max(List.of(first, dueDate("min", billing, selection)));
            last = Collections.min(List.of(last, dueDate("max", billing, selection)));
            query += "d.billing = ? AND d.issue_date <= ? AND substr(d.issue_date, 1, 7) BETWEEN ? AND ? AND "
                    + Where.CURRENT_ACCOUNT;
            Collections.addAll(arguments, billing.code(), day);
            // An invoice that is partly paid, or credited, has amounts of its own. A payment may also have been taken
            // back since.
            query += billing == selection.billing() || period.asOf() != null ? "" : " AND d.amount_due IS NOT NULL";
        }
        Collections.addAll(
                arguments, period.from(), period.to(), first, last, afterDue, after, requireNonNullElse(customer, ""));
        query += " AND " + due + " BETWEEN ? AND ? AND (" + due + " > ? OR d.id > ?)"
                + (customer == null ? " AND ? = ''" : " AND d.customer_key = ?") + " ORDER BY " + due + ", d.id";
        Function<Row, Receivables.Item> item = row -> new Receivables.Item(
                DocumentTable.entry(row),
                row.money(DocumentTable.DUE_MINOR, DocumentTable.CURRENCY),
                row.money(PAID, DocumentTable.CURRENCY));
        sql.eachWhile(DocumentTable.SELECT_ENTRY + query, row -> wanted.test(item.apply(row)), arguments.toArray());
    }

    private String dueDate(String extreme, Receivables.Billing billing, Receivables.Selection selection) {
        Receivables.Period period = selection.period();
        boolean onlyPaid = selection.billing() == Receivables.Billing.PAID && period.asOf() == null;
        return sql.value(
                        DocumentTable.DUE_DATE,
                        "SELECT " + extreme + "(due_date) FROM receivable_sum WHERE billing = ? AND "
                                + (onlyPaid ? "paid_minor <> 0 AND " : "") + COUNTED,
                        billing.code(),
                        period.from(),
                        period.to())
                .orElse("");
    }

    /** The credit notes with unused credit that count under an invoice's customer, or under none. The newest comes first. */
    public List<Entry> unusedCreditsNear(Entry invoice) {
        return sql.list(
                DocumentTable.ENTRIES
                        + "d.customer_key IN (?, ?) AND d.billing = 'open' AND d.account || '' = ? AND d.operation = ? ORDER BY d.id + 0 DESC",
                DocumentTable::entry,
                keyOf(invoice.customer()),
                keyOf(null),
                invoice.identity().account(),
                Columns.CREDIT_OPERATION);
    }
}
