package org.invoicerelay.ledger;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** The dead letters and conflicts that need a person, until they are submitted again or dismissed. */
public final class Attention {
    static final String OPEN = "open";
    static final String CORRECTED = "corrected";

    private static final String LATER_COPY = """
            document.reference <> '' AND (SELECT 1 FROM document later WHERE later.reference = document.reference
            AND later.account = document.account AND later.operation = document.operation AND later.batch_id\s""";

    private final Ledger ledger;

    /** The open faults of one status in one batch. */
    public record Group(long batch, String status, long documents) {}

    Attention(Ledger ledger) {
        this.ledger = ledger;
    }

    static boolean isFault(State state) {
        return state.isDeadLetter() || state == State.CONFLICT;
    }

    static String ofNewFault(Sql sql, Entry entry) {
        return sql.number(
                                "SELECT 1 FROM document WHERE id = ? AND " + LATER_COPY
                                        + "> document.batch_id AND (SELECT reader FROM batch WHERE id = later.batch_id) IS NULL LIMIT 1) = 1",
                                entry.id())
                        == 1
                ? CORRECTED
                : OPEN;
    }

    static void closeThoseSubmittedAgainIn(Sql sql, long batch) {
        sql.update(
                "UPDATE document SET attention = 'corrected' WHERE attention = 'open' AND batch_id < ? AND "
                        + LATER_COPY + "= ? LIMIT 1) = 1",
                batch,
                batch);
    }

    /** Newest batch first. */
    public List<Group> groups() {
        return ledger.read(sql -> sql.list("""
                SELECT batch_id, state, count(*) FROM document WHERE attention = 'open' AND account NOT LIKE '%~%'
                AND batch_id NOT IN (SELECT id FROM batch WHERE reader IS NOT NULL) GROUP BY batch_id, state ORDER BY 1 DESC, 2""", row -> new Group(row.getLong(1), row.getString(2), row.getLong(3))));
    }

    public List<Entry> deadLettersIn(long batch, long after, int limit) {
        // Adding nothing keeps the planner off the primary key, along which it would read the whole batch.
        return ledger.read(sql -> sql.list(
                Entry.SELECT
                        + "WHERE d.attention = 'open' AND d.batch_id = ? AND d.state <> 'conflict' AND d.id + 0 > ? ORDER BY d.id + 0 LIMIT ?",
                Entry::read,
                batch,
                after,
                limit));
    }

    /** A batch's counts by status, with the faults that have been dealt with under corrected and dismissed instead. */
    public Map<String, Long> presentCounts(long batch, Tally tally) {
        Map<String, Long> counts = new LinkedHashMap<>(tally.counts());
        if (tally.deadLetters() + tally.count("conflict") > 0) {
            ledger.read(sql -> sql.list(
                            "SELECT attention, state, count(*) FROM document WHERE attention IN ('corrected', 'dismissed') AND batch_id = ? GROUP BY attention, state",
                            row -> Map.entry(List.of(row.getString(1), row.getString(2)), row.getLong(3)),
                            batch))
                    .forEach(group -> {
                        counts.merge(group.getKey().get(0), group.getValue(), Long::sum);
                        counts.merge(group.getKey().get(1), -group.getValue(), Long::sum);
                    });
        }
        counts.values().removeIf(count -> count <= 0);
        return counts;
    }

    /** Gives how many of them were still open. Their status stays as it is. */
    public int dismiss(Collection<Long> documents, String reason, String actor) {
        if (reason.isBlank()) {
            throw new Refusal("Give a reason, so that whoever looks later knows why nothing was billed.");
        }
        return ledger.write(transaction -> (int) documents.stream()
                .flatMap(id -> transaction.entry(id).stream())
                .filter(Entry::needsAttention)
                .filter(entry -> Change.of(entry)
                        .set("attention", "dismissed")
                        .unseen()
                        .because(Event.act("dismissed", transaction.now(), actor, Words.shorten(reason.strip(), 500)))
                        .applyIn(transaction))
                .count());
    }
}
