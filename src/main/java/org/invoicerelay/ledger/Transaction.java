package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.jspecify.annotations.Nullable;

/** One write to the ledger. It gathers what its changes mean for the tallies, and writes that once, at its end. */
final class Transaction {
    private record TallyKey(long batch, String account, String state, String currency) {}

    private record ActivityKey(String account, String status) {}

    private final Sql sql;
    private final Instant now;
    private final Map<TallyKey, long[]> tallies = new HashMap<>();
    private final Map<ActivityKey, Long> activity = new HashMap<>();
    private final SortedSet<Long> touched = new TreeSet<>();
    private final List<ObjectNode> journal = new ArrayList<>();
    private final Happenings happenings;
    private ReceivableSums receivables = new ReceivableSums();
    private boolean decided;

    Transaction(Sql sql, Instant now) {
        this.sql = sql;
        this.now = now;
        this.happenings = new Happenings(sql);
    }

    Sql sql() {
        return sql;
    }

    Instant now() {
        return now;
    }

    Optional<Entry> entry(long id) {
        return sql.first(Entry.SELECT + "WHERE d.id = ?", Entry::read, id);
    }

    void count(long batch, Identity identity, State state, @Nullable Money total, boolean paid, int sign) {
        // An invalid document's account is whatever was typed, and there may be no end of those.
        TallyKey key = new TallyKey(
                batch,
                state == State.INVALID ? "" : identity.account(),
                state.code(),
                total == null ? "" : total.currency());
        long amount = total == null ? 0 : total.minorUnits() * sign;
        long[] sums = tallies.computeIfAbsent(key, ignored -> new long[4]);
        sums[0] += sign;
        sums[1] += amount;
        sums[2] += identity.bills() ? amount : 0;
        sums[3] += paid ? amount : 0;
    }

    void reached(String account, State state) {
        if (!state.isPending() && state != State.ECHO) {
            activity.merge(new ActivityKey(state == State.INVALID ? "" : account, state.status()), 1L, Long::sum);
        }
    }

    /** Records what a person did. */
    void act(String actor, String act, String subject) {
        noteDecision();
        sql.update("INSERT INTO act VALUES (?, ?, ?, ?)", now, actor, act, subject);
    }

    void noteDecision() {
        decided = true;
    }

    ReceivableSums receivables() {
        return receivables;
    }

    /** Before the end, for a transaction that reads the sums that it has changed. */
    void storeReceivables() {
        receivables.store(sql);
        receivables = new ReceivableSums();
    }

    Happenings happenings() {
        return happenings;
    }

    List<ObjectNode> journal() {
        return journal;
    }

    /** Whether a ledger without this transaction would be behind in a way that matters. */
    boolean isProgress() {
        return decided || !touched.isEmpty() || !tallies.isEmpty() || !happenings.isEmpty();
    }

    void touch(long batch) {
        touched.add(batch);
    }

    /** Rows are written in one order by every transaction, so that two of them cannot deadlock here. */
    void flush() {
        touched.forEach(batch -> sql.update("UPDATE batch SET revision = revision + 1 WHERE id = ?", batch));
        List<TallyKey> keys = new ArrayList<>(tallies.keySet());
        keys.sort(Comparator.comparingLong(TallyKey::batch)
                .thenComparing(TallyKey::account)
                .thenComparing(TallyKey::state)
                .thenComparing(TallyKey::currency));
        for (TallyKey key : keys) {
            long[] sums = requireNonNull(tallies.get(key));
            sql.update("""
                    INSERT INTO tally VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (batch_id, account, state, currency) DO UPDATE
                    SET documents = tally.documents + excluded.documents, total_minor = tally.total_minor + excluded.total_minor,
                        billed_minor = tally.billed_minor + excluded.billed_minor,
                      paid_minor = tally.paid_minor + excluded.paid_minor""", key.batch, key.account, key.state, key.currency, sums[0], sums[1], sums[2], sums[3]);
            if (sums[0] <= 0) {
                sql.update(
                        "DELETE FROM tally WHERE batch_id = ? AND account = ? AND state = ? AND currency = ? AND documents = 0",
                        key.batch,
                        key.account,
                        key.state,
                        key.currency);
            }
        }
        receivables.store(sql);
        activity.keySet().stream()
                .sorted(Comparator.comparing(ActivityKey::account).thenComparing(ActivityKey::status))
                .forEach(key -> sql.update("""
                INSERT INTO activity VALUES (?, ?, ?, ?) ON CONFLICT (minute, account, status) DO UPDATE
                SET documents = activity.documents + excluded.documents""", now.getEpochSecond() / 60, key.account, key.status, activity.get(key)));
    }
}
