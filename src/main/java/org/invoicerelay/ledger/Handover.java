package org.invoicerelay.ledger;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.State;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a document from waiting for ever behind one that nobody is sending. An equal copy takes the identity over, and
 * the older one ends as its duplicate.
 */
public final class Handover {
    private static final int STEP = 500;

    private final Ledger ledger;
    private final Remit remit;

    private record Blocked(long id, long ahead, @Nullable Long aheadsErrand) {}

    public Handover(Ledger ledger, Remit remit) {
        this.ledger = ledger;
        this.remit = remit;
    }

    /** For {@code serve}, under which whatever else waits for a stopped batch goes on waiting. */
    void takeOverFromStopped() {
        ledger.batches()
                .list("AND (stopped_by IS NOT NULL OR " + Approvals.IS_AWAITED
                        + ") AND id IN (SELECT batch_id FROM tally WHERE state IN ('waiting', 'queued'))")
                .forEach(stopped -> takeOver(stopped, false));
    }

    /** For a command, which must end: whatever else waits for an idle batch fails. */
    public void takeOverFromIdle() {
        if (!ledger.read(sql -> remit.batchesWhere(sql, "t.state = 'waiting'")).isEmpty()) {
            new Attendance(ledger)
                    .idleBatches().stream()
                            .filter(idle ->
                                    remit.errand() != null || !remit.batches().contains(idle.id()))
                            .forEach(idle -> takeOver(idle, true));
        }
    }

    /** Has copies of a doubt wait for it again, if it turns out that it can be settled without a person. */
    public void wakeEchoes() {
        for (long batch : ledger.read(sql -> remit.batchesWhere(sql, "t.state = 'echo'"))) {
            ledger.change(transaction -> transaction
                    .sql()
                    .list(
                            Entry.SELECT
                                    + "JOIN document ahead ON ahead.id = d.waits_for WHERE d.batch_id = ? AND d.state = 'echo'"
                                    + " AND (ahead.state IN ('waiting', 'queued') OR (ahead.state = 'in_doubt' AND ahead.needs_person = 0))"
                                    + remit.ofDocument(),
                            Entry::read,
                            batch)
                    .forEach(echo -> Change.lineUp(echo).applyIn(transaction)));
        }
    }

    private void takeOver(Batch idle, boolean failOthers) {
        Attendance attendance = new Attendance(ledger);
        Map<Long, Boolean> running = new HashMap<>();
        for (long batch : ledger.read(sql -> remit.batchesWhere(sql, "t.state = 'waiting'"))) {
            List<Blocked> step = blocked(batch, idle, 0);
            while (!step.isEmpty()) {
                List<Blocked> free = step.stream()
                        .filter(one -> one.aheadsErrand == null
                                || !running.computeIfAbsent(one.aheadsErrand, attendance::isRunning))
                        .toList();
                ledger.change(transaction -> {
                    ledger.database().serialiseAdmission(transaction.sql());
                    free.forEach(one -> unblock(transaction, one, idle, failOthers));
                });
                step = blocked(batch, idle, step.get(step.size() - 1).id);
            }
        }
    }

    private List<Blocked> blocked(long batch, Batch idle, long after) {
        return ledger.read(sql -> sql.list(
                """
                SELECT d.id, ahead.id, ahead.errand FROM document d JOIN document ahead ON ahead.id = d.waits_for
                WHERE d.batch_id = ? AND d.state = 'waiting' AND d.id > ? AND ahead.batch_id = ? AND ahead.version = d.waits_version
                AND ahead.state IN ('waiting', 'queued') AND NOT EXISTS (SELECT 1 FROM recall r WHERE r.document_id = ahead.id)""" + remit.ofDocument() + " ORDER BY d.id LIMIT " + STEP,
                row -> new Blocked(row.getLong(1), row.getLong(2), Sql.longOrNull(row, 3)),
                batch,
                after,
                idle.id()));
    }

    private static void unblock(Transaction transaction, Blocked blocked, Batch idle, boolean failOthers) {
        Stored waiter = stored(transaction, blocked.id);
        Stored ahead = stored(transaction, blocked.ahead);
        Entry copy = waiter.entry();
        Entry first = ahead.entry();
        if (copy.state() != State.WAITING || (first.state() != State.WAITING && first.state() != State.QUEUED)) {
            return;
        }
        if (first.identity().equals(copy.identity())
                && ahead.differences(waiter.content()).isEmpty()) {
            Change stepBack =
                    first.state() == State.WAITING ? Change.of(first).set("waits_for", null) : Change.lineUp(first);
            if (first.holder()
                    && stepBack.set("holder", null)
                            .calls(CallState.START)
                            .unseen()
                            .applyIn(transaction)) {
                Change.of(copy)
                        .set("holder", 1)
                        .set("unsure", first.progress().unsure())
                        .calls(first.calls())
                        .set("waits_for", null)
                        .unseen()
                        .applyIn(transaction);
            }
        } else if (failOthers) {
            Change.giveUp(
                            copy,
                            State.FAILED,
                            "not sent, because it must wait for "
                                    + first.identity().operation() + " "
                                    + first.identity().reference() + " in the unfinished batch " + idle.name()
                                    + "; resume or cancel that, then replay this batch")
                    .applyIn(transaction);
        }
    }

    private static Stored stored(Transaction transaction, long id) {
        return transaction
                .sql()
                .first(Stored.SELECT + "WHERE d.id = ?", Stored::read, id)
                .orElseThrow();
    }
}
