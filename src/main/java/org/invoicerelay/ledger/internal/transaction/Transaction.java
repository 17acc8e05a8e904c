package org.invoicerelay.ledger.internal.transaction;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.internal.storage.Database;
import org.invoicerelay.ledger.internal.storage.Field;
import org.invoicerelay.ledger.internal.storage.Sql;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.jspecify.annotations.Nullable;

/** One write to the ledger. */
public final class Transaction extends Tables {
    private final Instant now;
    private final List<ChangeListener> listeners = new ArrayList<>();
    private final SortedSet<Long> touched = new TreeSet<>();
    private boolean decided;

    Transaction(Database database, Sql sql, Instant now, List<Function<Transaction, ChangeListener>> listeners) {
        super(database, sql);
        this.now = now;
        listeners.forEach(listener -> this.listeners.add(listener.apply(this)));
    }

    public Instant now() {
        return now;
    }

    List<ChangeListener> listeners() {
        return listeners;
    }

    public <T extends ChangeListener> T listener(Class<T> type) {
        return type.cast(listeners.stream().filter(type::isInstance).findFirst().orElseThrow());
    }

    /** Adds a line to the audit log. */
    public void act(String actor, String act, String subject) {
        act(actor, act, subject, null, null);
    }

    public void act(String actor, String act, String subject, @Nullable Long document, @Nullable Money amount) {
        noteDecision();
        audit.insert(now, actor, act, subject, document, amount);
    }

    /** From now on the documents with this value are never claimed; see {@link Withdrawals}. */
    public void recall(Field.Value which, @Nullable String actor, String reason) {
        noteDecision();
        recalls.insert(which, 0, actor, reason);
    }

    /** A ledger without this transaction would be behind, though it may change no document. */
    public void noteDecision() {
        decided = true;
    }

    /** Its results are to be written again. */
    public void touch(long batch) {
        touched.add(batch);
    }

    /** Every transaction writes these rows in one order, so that two cannot deadlock here. True if it must be numbered. */
    boolean flush() {
        touched.forEach(batches::revise);
        listeners.forEach(listener -> decided |= listener.flush());
        return decided || !touched.isEmpty();
    }
}
