package org.invoicerelay.ledger.internal.events;

import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.storage.TallyTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** Counts documents by batch and state, and outcomes by the minute. */
public final class Tallies implements ChangeListener {
    private static final Comparator<TallyTable.Key> ORDER = Comparator.comparingLong(TallyTable.Key::batch)
            .thenComparing(TallyTable.Key::account)
            .thenComparing(TallyTable.Key::state)
            .thenComparing(TallyTable.Key::currency);

    private final Transaction tx;
    private final Map<TallyTable.Key, TallyTable.Sums> sums = new TreeMap<>(ORDER);
    private final Map<String, Map<String, Long>> outcomesByAccount = new TreeMap<>();

    public Tallies(Transaction tx) {
        this.tx = tx;
    }

    public void added(long batch, Submission submission, State state) {
        count(batch, submission.identity(), state, submission.total(), false, 1);
        reached(submission.identity(), state);
    }

    @Override
    public void applied(Change change) {
        Entry before = change.before();
        boolean moved = change.state() != before.state();
        if (moved || change.receipt().isPaid() != before.receipt().isPaid()) {
            count(
                    before.batchId(),
                    before.identity(),
                    before.state(),
                    before.total(),
                    before.receipt().isPaid(),
                    -1);
            count(
                    before.batchId(),
                    before.identity(),
                    change.state(),
                    before.total(),
                    change.receipt().isPaid(),
                    1);
        }
        // A doubt that settles by itself is no outcome.
        if (change.state() == State.IN_DOUBT ? change.callsForPerson() : moved) {
            reached(before.identity(), change.state());
        }
    }

    private void count(long batch, Identity identity, State state, @Nullable Money total, boolean paid, int sign) {
        long amount = total == null ? 0 : total.minorUnits() * sign;
        sums.merge(
                new TallyTable.Key(batch, accountOf(identity, state), state, total == null ? "" : total.currency()),
                new TallyTable.Sums(sign, amount, identity.bills() ? amount : 0, paid ? amount : 0),
                TallyTable.Sums::plus);
    }

    private void reached(Identity identity, State state) {
        if (!state.isPending() && state != State.ECHO) {
            outcomesByAccount
                    .computeIfAbsent(accountOf(identity, state), account -> new TreeMap<>())
                    .merge(state.status(), 1L, Long::sum);
        }
    }

    /** An invalid document's account is whatever was typed, and there may be no end of those. */
    private static String accountOf(Identity identity, State state) {
        return state == State.INVALID ? "" : identity.account();
    }

    @Override
    public boolean flush() {
        sums.forEach(tx.tallies::add);
        outcomesByAccount.forEach((account, outcomes) ->
                outcomes.forEach((status, count) -> tx.tallies.addActivity(tx.now(), account, status, count)));
        return !sums.isEmpty();
    }
}
