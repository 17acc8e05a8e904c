package org.invoicerelay.ledger.internal.events;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.AccountMoves;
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
    private final Map<TallyTable.Key, TallyTable.Sums> sums = new HashMap<>();
    private final Map<String, Map<String, Long>> outcomesByAccount = new TreeMap<>();

    public Tallies(Transaction tx) {
        this.tx = tx;
    }

    public void added(long batch, Submission submission, State state) {
        count(
                keyOf(batch, submission.identity(), state, submission.total()),
                submission.effect(),
                submission.total(),
                false,
                1);
        reached(submission.identity(), state);
    }

    @Override
    public void applied(Change change) {
        Entry before = change.before();
        boolean moved = change.state() != before.state();
        if (moved || change.receipt().isPaid() != before.receipt().isPaid()) {
            count(before, change.totalBefore(), before.state(), before.receipt(), -1);
            count(before, before.total(), change.state(), change.receipt(), 1);
        }
        // A doubt that settles by itself is no outcome.
        if (change.state() == State.IN_DOUBT ? change.callsForPerson() : moved) {
            reached(before.identity(), change.state());
        }
    }

    private void count(Entry entry, @Nullable Money total, State state, Entry.Receipt receipt, int sign) {
        count(keyOf(entry.batchId(), entry.identity(), state, total), entry.effect(), total, receipt.isPaid(), sign);
    }

    private void count(TallyTable.Key key, Effect effect, @Nullable Money total, boolean paid, int sign) {
        long amount = total == null ? 0 : total.minorUnits() * sign;
        TallyTable.Sums share = effect == Effect.CREDIT
                ? new TallyTable.Sums(sign, 0, 0, 0, amount)
                : new TallyTable.Sums(sign, amount, effect.bills() ? amount : 0, paid ? amount : 0, 0);
        sums.merge(key, share, TallyTable.Sums::plus);
    }

    private static TallyTable.Key keyOf(long batch, Identity identity, State state, @Nullable Money total) {
        return new TallyTable.Key(batch, accountOf(identity, state), state, total == null ? "" : total.currency());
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
        return state == State.INVALID && !identity.account().equals(AccountMoves.REHEARSAL) ? "" : identity.account();
    }

    @Override
    public boolean flush() {
        sums.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(ORDER))
                .forEach(sum -> tx.tallies.add(sum.getKey(), sum.getValue()));
        outcomesByAccount.forEach((account, outcomes) ->
                outcomes.forEach((status, count) -> tx.tallies.addActivity(tx.now(), account, status, count)));
        return !sums.isEmpty();
    }
}
