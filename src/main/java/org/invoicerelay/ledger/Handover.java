package org.invoicerelay.ledger;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.QueueQueries;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.UserMessage;

/**
 * Keeps a document from waiting for ever behind one that nobody is sending. An equal copy takes the identity over, and
 * the older one ends as its duplicate.
 */
public final class Handover {
    private static final int STEP = 500;

    private final Store store;
    private final Remit remit;
    private final Set<Long> woken = new HashSet<>();

    Handover(Store store, Remit remit) {
        this.store = store;
        this.remit = remit;
    }

    /** For {@code serve}, under which whatever else waits for a stopped batch goes on waiting. */
    void takeOverFromStopped() {
        store.read(db -> db.batches.held()).forEach(stopped -> takeOver(stopped, false));
    }

    /** For a command, which must end: whatever else waits for an idle batch fails. */
    public void takeOverFromIdle() {
        if (!batchesWith(State.WAITING).isEmpty()) {
            for (Batch idle : new Attendance(store).idleBatches()) {
                if (remit.errand() != null || !remit.batches().contains(idle.id())) {
                    takeOver(idle, true);
                }
            }
            // The command's own batches are attended, but it will not send one that awaits approval.
            store.read(db -> db.batches.pending()).stream()
                    .filter(batch -> batch.awaitsApproval() && remit.batches().contains(batch.id()))
                    .forEach(awaited -> takeOver(awaited, true));
        }
    }

    /** Puts copies back in line if their doubt no longer needs a person. */
    public void wakeEchoes() {
        wakeEchoes(any -> true);
    }

    /** The same for a caller that repeats it. Giving up on an account makes a copy an echo again, so that would never end. */
    public void wakeEachEchoOnce() {
        wakeEchoes(echo -> woken.add(echo.id()));
    }

    private void wakeEchoes(Predicate<Entry> wanted) {
        for (long batch : batchesWith(State.ECHO)) {
            store.change(tx -> tx.queue.echoesToWake(batch, remit).stream()
                    .filter(wanted)
                    .forEach(echo -> Change.lineUp(echo).applyIn(tx)));
        }
    }

    private List<Long> batchesWith(State state) {
        return store.read(db -> db.tallies.batchesIn(remit, state));
    }

    private void takeOver(Batch idle, boolean failOthers) {
        Attendance attendance = new Attendance(store);
        Map<Long, Boolean> running = new HashMap<>();
        for (long batch : batchesWith(State.WAITING)) {
            if (new Batches(store).byId(batch).filter(Batch::awaitsApproval).isPresent()) {
                continue;
            }
            LongFunction<List<QueueQueries.Blocked>> after =
                    id -> store.read(db -> db.queue.blocked(batch, idle.id(), remit, id, STEP));
            for (List<QueueQueries.Blocked> step = after.apply(0);
                    !step.isEmpty();
                    step = after.apply(step.get(step.size() - 1).id())) {
                List<QueueQueries.Blocked> free = step.stream()
                        .filter(one -> one.aheadsErrand() == null
                                || !running.computeIfAbsent(one.aheadsErrand(), attendance::isRunning))
                        .toList();
                store.changeSerialised(tx -> free.forEach(one -> unblock(tx, one, idle, failOthers)));
            }
        }
    }

    private static void unblock(Transaction tx, QueueQueries.Blocked blocked, Batch idle, boolean failOthers) {
        Stored waiter = tx.documents.stored(blocked.id()).orElseThrow();
        Stored ahead = tx.documents.stored(blocked.ahead()).orElseThrow();
        Entry copy = waiter.entry();
        Entry first = ahead.entry();
        if (copy.state() != State.WAITING || (first.state() != State.WAITING && first.state() != State.QUEUED)) {
            return;
        }
        if (first.identity().equals(copy.identity())
                && ahead.differences(waiter.content()).isEmpty()) {
            Change stepBack = first.state() == State.WAITING
                    ? Change.of(first).clear(DocumentTable.WAITS_FOR)
                    : Change.lineUp(first);
            if (first.holder()
                    && stepBack.holder(false).calls(CallState.START).unseen().applyIn(tx)) {
                Change.of(copy)
                        .holder(true)
                        .set(DocumentTable.UNSURE, first.progress().unsure())
                        .set(DocumentTable.SENT_AT, first.progress().sentAt())
                        .set(DocumentTable.ENDED_AT, first.progress().endedAt())
                        .calls(first.calls())
                        .clear(DocumentTable.WAITS_FOR)
                        .unseen()
                        .applyIn(tx);
            }
        } else if (failOthers) {
            UserMessage why = UserMessage.of(
                    "not sent, because it must wait for ",
                    first.identity().describe(),
                    " in the unfinished batch " + idle.name() + "; resume or cancel that, then replay this batch");
            Change.giveUp(copy, State.FAILED, why).applyIn(tx);
        }
    }
}
