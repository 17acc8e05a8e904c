package org.invoicerelay.ledger;

import java.util.List;

/** Delivered bills whose total or currency at the provider is not ours. */
public final class Mismatches {
    private final Ledger ledger;

    public record Mismatch(Entry entry, String words) {}

    Mismatches(Ledger ledger) {
        this.ledger = ledger;
    }

    public long countIn(long batch) {
        return ledger.read(sql -> sql.number(
                "SELECT count(*) FROM document WHERE mismatch IS NOT NULL AND id BETWEEN ? AND ?",
                Batch.firstDocument(batch),
                Batch.lastDocument(batch)));
    }

    public List<Mismatch> in(long batch, int limit) {
        return list(
                "AND d.id BETWEEN ? AND ? ORDER BY d.id LIMIT ?",
                Batch.firstDocument(batch),
                Batch.lastDocument(batch),
                limit);
    }

    /** Newest first, less those that have been paid all the same. */
    public List<Mismatch> open(int limit) {
        return list(
                "AND COALESCE(d.payment_status, '') <> 'paid' AND d.account NOT LIKE '%~%' ORDER BY d.id DESC LIMIT ?",
                limit);
    }

    /** What a later look has shown; empty words if the two agree. */
    public void note(Entry entry, String words) {
        String known = ledger.read(sql -> sql.first(
                        "SELECT COALESCE(mismatch, '') FROM document WHERE id = ?",
                        row -> row.getString(1),
                        entry.id()))
                .orElse("");
        if (!known.equals(words)) {
            ledger.change(transaction -> transaction
                    .entry(entry.id())
                    .ifPresent(now -> Change.of(now)
                            .set("mismatch", words.isEmpty() ? null : words)
                            .message(words.isEmpty() ? now.message().replace(known, "") : words)
                            .applyIn(transaction)));
        }
    }

    private List<Mismatch> list(String condition, Object... values) {
        return ledger.read(sql -> sql.list(
                "SELECT " + Entry.COLUMNS + ", d.mismatch FROM document d WHERE d.mismatch IS NOT NULL " + condition,
                row -> new Mismatch(Entry.read(row), row.getString(Entry.NEXT)),
                values));
    }
}
