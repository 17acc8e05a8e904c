package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** What one transaction changes in the sums of what is owed. */
final class ReceivableSums {
    private static final Comparator<List<String>> ORDER =
            (one, other) -> Arrays.compare(one.toArray(String[]::new), other.toArray(String[]::new));

    private final Map<List<String>, long[]> byCustomer = new HashMap<>();
    private final Map<String, String> names = new HashMap<>();

    record Bill(
            String account,
            @Nullable String customer,
            @Nullable Money total,
            @Nullable String issued,
            @Nullable String due) {
        static Bill of(Entry entry) {
            return new Bill(
                    entry.identity().account(),
                    entry.customer(),
                    entry.total(),
                    entry.dates().issued(),
                    entry.dates().due());
        }

        /** Short enough for any database's index. */
        String customerKey() {
            return Words.shorten(Words.fold(requireNonNullElse(customer, "")), 200);
        }
    }

    /** See the schema. */
    static @Nullable String billingOf(Identity identity, State state, @Nullable String payment) {
        boolean ended = "cancelled".equals(payment);
        if (state != State.DELIVERED || !identity.bills()) {
            return null;
        } else if (!identity.operation().equals(Columns.DEFAULT_OPERATION)) {
            return ended ? "plan_ended" : "plan";
        }
        return ended ? "void" : "paid".equals(payment) ? "paid" : "open";
    }

    void add(Bill bill, @Nullable String billing, int sign) {
        Money total = bill.total;
        if (billing == null || total == null) {
            return;
        }
        List<String> key = List.of(
                bill.customerKey(),
                bill.account,
                total.currency(),
                bill.issued == null ? "" : bill.issued.substring(0, 7),
                requireNonNullElse(bill.due, ""),
                billing);
        names.putIfAbsent(key.get(0), Words.shorten(requireNonNullElse(bill.customer, ""), 200));
        add(byCustomer, key, sign, sign * total.minorUnits());
    }

    private static void add(Map<List<String>, long[]> all, List<String> key, long documents, long amount) {
        long[] sums = all.computeIfAbsent(key, any -> new long[2]);
        sums[0] += documents;
        sums[1] += amount;
    }

    /** In one order, so that two transactions cannot deadlock over these rows. */
    void store(Sql sql) {
        Map<List<String>, long[]> sorted = new TreeMap<>(ORDER);
        sorted.putAll(byCustomer);
        Map<List<String>, long[]> overall = new TreeMap<>(ORDER);
        sorted.forEach((key, sums) -> add(overall, key.subList(1, key.size()), sums[0], sums[1]));
        overall.forEach((key, sums) -> store(
                sql, "receivable_sum", "account, currency, month, due_date, billing", key, List.of(sums[0], sums[1])));
        sorted.forEach((key, sums) -> store(
                sql,
                "receivable",
                "customer_key, account, currency, month, due_date, billing",
                key,
                List.of(requireNonNull(names.get(key.get(0))), sums[0], sums[1])));
    }

    private static void store(Sql sql, String table, String keyColumns, List<String> key, List<Object> rest) {
        sql.update(
                "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(key.size() + rest.size() - 1) + ") ON CONFLICT ("
                        + keyColumns + ") DO UPDATE SET documents = " + table
                        + ".documents + excluded.documents, total_minor = " + table
                        + ".total_minor + excluded.total_minor",
                Stream.concat(key.stream(), rest.stream()).toArray());
        if ((long) rest.get(rest.size() - 2) <= 0) {
            sql.update(
                    "DELETE FROM " + table + " WHERE " + keyColumns.replace(",", " = ? AND") + " = ? AND documents = 0",
                    key.toArray());
        }
    }
}
