package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Each listener's place among the events. An event is kept until every listener is past it. */
public final class Listeners {
    public static final String BATCH_FINISHED = "batch_finished";

    private final Ledger ledger;

    /**
     * @param document null for an event of a whole batch
     * @param fields a batch's summary, or those of a document's result columns that may have changed since
     */
    public record Happening(
            long progress,
            int position,
            String type,
            String batch,
            @Nullable Long document,
            ObjectNode fields) {}

    Listeners(Ledger ledger) {
        this.ledger = ledger;
    }

    /** A new name starts here and now, so that adding a route does not replay years of payments. */
    public void enrol(String name) {
        ledger.change(transaction -> transaction
                .sql()
                .update(
                        "INSERT INTO listener SELECT ?, progress, ? FROM ledger WHERE true ON CONFLICT DO NOTHING",
                        name,
                        Integer.MAX_VALUE));
    }

    /** One process at a time listens under a name. */
    public Optional<Lock> tryToListen(String name) {
        return ledger.tryLock("listener:" + name);
    }

    public List<Happening> unheard(String name, Lock lock, int limit) {
        return ledger.read(sql -> {
            lock.verify(sql);
            return sql.list(
                    """
                    SELECT e.progress, e.position, e.type, b.name, e.document_id, e.fields FROM event e JOIN batch b ON b.id = e.batch_id
                    WHERE (e.progress, e.position) > (SELECT l.progress, l.position FROM listener l WHERE l.name = ?)
                    ORDER BY e.progress, e.position LIMIT ?""",
                    row -> new Happening(
                            row.getLong(1),
                            row.getInt(2),
                            row.getString(3),
                            row.getString(4),
                            Sql.longOrNull(row, 5),
                            (ObjectNode) Json.read(row.getString(6))),
                    name,
                    limit);
        });
    }

    public void markHeard(String name, Lock lock, Happening upTo) {
        ledger.change(transaction -> {
            lock.verify(transaction.sql());
            transaction
                    .sql()
                    .update(
                            "UPDATE listener SET progress = ?, position = ? WHERE name = ?",
                            upTo.progress,
                            upTo.position,
                            name);
        });
        // Apart, so that of two listeners that move at once, the later sees both places.
        ledger.change(transaction -> dropHeard(transaction.sql()));
    }

    /** By name, the number of events that wait. */
    public Map<String, Long> backlogs() {
        Map<String, Long> backlogs = new TreeMap<>();
        ledger.read(sql -> sql.list(
                        "SELECT l.name, (SELECT count(*) FROM event e WHERE (e.progress, e.position) > (l.progress, l.position)) FROM listener l",
                        row -> Map.entry(row.getString(1), row.getLong(2))))
                .forEach(one -> backlogs.put(one.getKey(), one.getValue()));
        return backlogs;
    }

    /** For a route that is gone for good, whose events would otherwise be kept for ever. */
    public void forget(String name, String actor) {
        if (!backlogs().containsKey(name)) {
            throw new Refusal("there is no listener " + Words.quote(name)
                    + Words.suggestion(name, backlogs().keySet()));
        }
        Lock lock = tryToListen(name).orElseThrow(() -> new Refusal(name + " is listening; remove its route first"));
        try (lock) {
            ledger.change(transaction -> {
                transaction.sql().update("DELETE FROM listener WHERE name = ?", name);
                transaction.sql().update("DELETE FROM event WHERE NOT EXISTS (SELECT 1 FROM listener)");
                dropHeard(transaction.sql());
                transaction.act(actor, "forgot listener", name);
            });
        }
    }

    private static void dropHeard(Sql sql) {
        sql.update(
                "DELETE FROM event WHERE (progress, position) <= (SELECT l.progress, l.position FROM listener l ORDER BY 1, 2 LIMIT 1)");
    }
}
