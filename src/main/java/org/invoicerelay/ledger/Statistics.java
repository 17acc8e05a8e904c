package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Figures over the whole ledger. */
public final class Statistics {
    private final Ledger ledger;

    /** How many documents reached a status in one minute. */
    public record Activity(Instant minute, String account, String status, long documents) {}

    /**
     * Which accounts have something to do.
     *
     * @param sending with documents that are claimed, or queued and within the remit
     * @param settling with doubts that are due for a look-up
     */
    public record Work(Set<String> sending, Set<String> settling) {}

    Statistics(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Less the documents in books that an account has left. */
    public Tally everything() {
        return ledger.read(sql -> Tally.read(sql, "AND t.account NOT LIKE '%~%'"));
    }

    public Tally ofAccount(String account) {
        return ledger.read(sql -> Tally.read(sql, "AND t.account = ?", account));
    }

    public List<Activity> activitySince(Instant start) {
        return ledger.read(sql -> sql.list(
                "SELECT minute, account, status, documents FROM activity WHERE minute >= ?",
                row -> new Activity(
                        Instant.ofEpochSecond(row.getLong(1) * 60), row.getString(2), row.getString(3), row.getLong(4)),
                start.getEpochSecond() / 60));
    }

    public Optional<Instant> oldestDoubt() {
        return Optional.of(ledger.read(sql -> sql.number(
                        "SELECT min(sent_at) FROM document WHERE state = 'in_doubt' AND account NOT LIKE '%~%'")))
                .filter(millis -> millis > 0)
                .map(Instant::ofEpochMilli);
    }

    public Work work(Remit remit) {
        return ledger.read(sql -> new Work(
                Stream.concat(
                                remit.select(sql, "t.account", row -> row.getString(1), "t.state = 'queued'").stream(),
                                sql
                                        .list(
                                                "SELECT account FROM tally WHERE state = 'sending'",
                                                row -> row.getString(1))
                                        .stream())
                        .collect(Collectors.toSet()),
                Set.copyOf(sql.list(
                        "SELECT account FROM document WHERE state = 'in_doubt' AND due_at <= ?",
                        row -> row.getString(1),
                        ledger.now()))));
    }

    /** The accounts with documents still to send, whether or not relay.yaml still has them. */
    public Set<String> accountsWithBacklog() {
        return ledger.read(sql -> new TreeSet<>(sql.list(
                "SELECT account FROM tally WHERE state IN ('waiting', 'queued', 'sending')", row -> row.getString(1))));
    }

    /** Writes to the ledger and compares the tallies with the documents; gives the number of batches that differ. */
    public long audit() {
        ledger.change(transaction -> transaction
                .sql()
                .update("UPDATE batch SET revision = revision WHERE id = (SELECT max(id) FROM batch)"));
        return ledger.read(sql -> sql.number("""
                SELECT count(DISTINCT batch_id) FROM (SELECT batch_id FROM (
                  SELECT batch_id, state, count(*) AS documents FROM document GROUP BY batch_id, state
                  UNION ALL SELECT batch_id, state, -documents FROM tally) counted
                GROUP BY batch_id, state HAVING sum(documents) <> 0) differing"""));
    }
}
