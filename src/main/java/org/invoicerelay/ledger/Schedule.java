package org.invoicerelay.ledger;

import java.time.Instant;
import org.invoicerelay.support.Moments;

/** Mends the waits that a wrong clock left behind. */
public final class Schedule {
    private Schedule() {}

    /** Makes due whatever waits from a moment that has not come. */
    public static void repair(Ledger ledger) {
        ledger.change(transaction -> {
            Instant future = Moments.latestPossible(transaction.now());
            Sql sql = transaction.sql();
            sql.each(
                    "SELECT DISTINCT batch_id, account FROM tally WHERE state = 'queued'",
                    row -> sql.update(
                            "UPDATE document SET due_at = 0 WHERE batch_id = ? AND state = 'queued' AND account = ? AND due_at > ? AND sent_at > ?",
                            row.getLong(1),
                            row.getString(2),
                            future,
                            future));
            sql.update(
                    "UPDATE account SET reason = NULL, pause_kind = NULL, paused_since = NULL, resume_at = NULL WHERE paused_since > ?",
                    future);
        });
    }
}
