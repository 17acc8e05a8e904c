package org.invoicerelay.ledger.internal.storage;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.document.internal.Discrepancy;

/** The table {@code finding}. */
public record FindingTable(Sql sql) {
    private static final Field<String> KIND = Field.text("kind");
    private static final Field<String> TOTAL = Field.text("total");
    private static final Field<String> PROVIDER_TOTAL = Field.text("provider_total");
    private static final Field<Instant> SEEN_AT = Field.time("seen_at");
    private static final Field<String> ACKNOWLEDGED_BY = Field.text("acknowledged_by");
    private static final String KEY = "account = ? AND operation = ? AND kind = ? AND provider_id = ?";
    private static final String OPEN =
            "f.acknowledged_by IS NULL AND f.provider_id <> '' AND f." + Where.CURRENT_ACCOUNT;

    /** Our own customers are read from their documents, so that an erasure need not know of this table. */
    private static final String SELECT = """
            SELECT f.account, f.operation, f.kind, f.provider_id, f.document_id, f.reference, COALESCE(d.customer, f.customer) AS customer, f.total,
            f.provider_total, f.currency, f.message FROM finding f LEFT JOIN document d ON d.id = f.document_id WHERE\s""";

    /** Gives who has acknowledged it. That holds for as long as the provider's total stays the same, or the record is not ours. */
    public Optional<String> put(Discrepancy one, Instant seenAt) {
        Optional<String> acknowledged = sql.value(
                ACKNOWLEDGED_BY,
                "SELECT acknowledged_by FROM finding WHERE " + KEY + " AND (document_id IS NULL OR provider_total = ?)",
                Sql.concat(keyOf(one), one.providerTotal()));
        boolean isOpenAndForeign = acknowledged.isEmpty() && one.document() == null;
        sql.update("DELETE FROM finding WHERE " + KEY, keyOf(one).toArray());
        sql.insert(
                "finding",
                "",
                DocumentTable.ACCOUNT.is(one.account()),
                DocumentTable.OPERATION.is(one.operation()),
                KIND.is(one.kind()),
                DocumentTable.PROVIDER_ID.is(one.providerId()),
                HistoryTable.DOCUMENT.is(one.document()),
                DocumentTable.REFERENCE.is(one.reference()),
                DocumentTable.CUSTOMER.is(isOpenAndForeign ? one.customer() : ""),
                TOTAL.is(one.total()),
                PROVIDER_TOTAL.is(one.providerTotal()),
                DocumentTable.CURRENCY.is(one.currency()),
                DocumentTable.MESSAGE.text().is(one.kind().equals(Discrepancy.ONLY_AT_PROVIDER) ? "" : one.message()),
                SEEN_AT.is(seenAt),
                ACKNOWLEDGED_BY.is(acknowledged.orElse(null)));
        return acknowledged;
    }

    private static List<String> keyOf(Discrepancy one) {
        return List.of(one.account(), one.operation(), one.kind(), one.providerId());
    }

    /** Removes what a whole comparison has not seen. */
    public void keepOnlySeenAt(String account, String operation, Instant seenAt, boolean sawPaid) {
        sql.update(
                "DELETE FROM finding WHERE account = ? AND operation = ? AND provider_id <> '' AND seen_at <> ?"
                        + (sawPaid
                                ? ""
                                : " AND NOT EXISTS (SELECT 1 FROM document WHERE id = finding.document_id AND payment_status = 'paid')"),
                account,
                operation,
                seenAt);
    }

    public void replaceRemarks(String account, List<Discrepancy> remarks, Instant seenAt) {
        sql.update("DELETE FROM finding WHERE account = ? AND provider_id = ''", account);
        remarks.forEach(remark -> put(remark, seenAt));
    }

    public List<Discrepancy> remarks() {
        return list("f.provider_id = '' ORDER BY f.account, f.kind DESC, f.operation");
    }

    /** Those about our own documents come first. */
    public List<Discrepancy> open(int limit) {
        return list(OPEN + " ORDER BY f.document_id IS NULL, f.account, f.reference, f.provider_id LIMIT ?", limit);
    }

    public List<Discrepancy> open(String kind, int limit) {
        return list("f.kind = ? AND " + OPEN + " ORDER BY f.account, f.reference LIMIT ?", kind, limit);
    }

    /** By account. */
    public Map<String, Long> countOpen(String kind) {
        Map<String, Long> counts = new TreeMap<>();
        sql.each(
                "SELECT account, count(*) AS documents FROM finding f WHERE kind = ? AND " + OPEN + " GROUP BY account",
                row -> counts.put(row.get(DocumentTable.ACCOUNT), row.get(TallyTable.DOCUMENTS)),
                kind);
        return counts;
    }

    public long countAcknowledged() {
        return sql.number(
                "SELECT count(*) FROM finding WHERE acknowledged_by IS NOT NULL AND " + Where.CURRENT_ACCOUNT);
    }

    /** False if it was acknowledged already. */
    public boolean acknowledge(Discrepancy one, String actor) {
        return sql.set(
                        "finding",
                        List.of(ACKNOWLEDGED_BY.is(actor), DocumentTable.CUSTOMER.is("")),
                        KEY + " AND acknowledged_by IS NULL",
                        keyOf(one).toArray())
                > 0;
    }

    /** The next sync reads them anew. */
    public void forgetCustomers() {
        sql.update("UPDATE finding SET customer = '' WHERE customer <> ''");
    }

    private List<Discrepancy> list(String condition, Object... arguments) {
        return sql.list(
                SELECT + condition,
                row -> new Discrepancy(
                        row.get(DocumentTable.ACCOUNT),
                        row.get(DocumentTable.OPERATION),
                        row.get(KIND),
                        row.get(DocumentTable.PROVIDER_ID),
                        row.find(HistoryTable.DOCUMENT),
                        row.get(DocumentTable.REFERENCE),
                        row.get(DocumentTable.CUSTOMER),
                        row.get(TOTAL),
                        row.get(PROVIDER_TOTAL),
                        row.get(DocumentTable.CURRENCY),
                        row.get(DocumentTable.MESSAGE.text())),
                arguments);
    }
}
