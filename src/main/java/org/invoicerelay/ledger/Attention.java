package org.invoicerelay.ledger;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** The dead letters and conflicts that need a person, until they are submitted again or dismissed. */
public final class Attention {

    private final Store store;

    public enum Status implements Coded {
        OPEN,
        CORRECTED,
        DISMISSED,
        /** It never needed a person, since its file says that nothing is owed. */
        NOT_OWED
    }

    /** The open faults of one status in one batch. */
    public record Group(long batch, String status, long documents) {}

    Attention(Store store) {
        this.store = store;
    }

    /** Newest batch first. */
    public List<Group> groups() {
        return store.read(db -> db.reports.openFaults()).stream()
                .map(open -> new Group(open.batch(), open.state().status(), open.documents()))
                .toList();
    }

    /** The voids whose invoices had been paid, in whole or in part. */
    public List<Entry> voidsOfPaid(int limit) {
        return store.read(db -> db.reports.needingAttention(State.DELIVERED, limit));
    }

    /** What was withdrawn for a newer copy that may be another customer's invoice. */
    public List<Entry> doubtfulReplacements(int limit) {
        return store.read(db -> db.reports.needingAttention(State.WITHDRAWN, limit));
    }

    /** Those among them whose newer copy is in this batch. */
    public List<Entry> doubtfulReplacementsBy(long batch, int limit) {
        return store.read(db -> db.reports.replacedIn(batch, limit));
    }

    public List<Entry> firstIn(Group group) {
        return store.read(
                db -> db.reports.open(group.batch, state -> state.status().equals(group.status), 0, 1));
    }

    public List<Entry> deadLettersIn(long batch, long after, int limit) {
        return openIn(batch, State::isDeadLetter, after, limit);
    }

    public List<Entry> openIn(long batch, Predicate<State> states, long after, int limit) {
        return store.read(db -> db.reports.open(batch, states, after, limit));
    }

    public List<Entry> conflictsIn(long batch) {
        return openIn(batch, State.CONFLICT::equals, 0, Integer.MAX_VALUE);
    }

    /** A batch's counts by status, with the faults that have been dealt with under corrected, dismissed or not owed instead. */
    public Map<String, Long> presentCounts(long batch, Tally tally) {
        Map<String, Long> counts = new LinkedHashMap<>(tally.counts());
        if (tally.deadLetters() + tally.count("conflict") + tally.count("withdrawn") > 0) {
            store.read(db -> db.reports.closedFaults(batch)).forEach(closed -> {
                counts.merge(closed.attention().code(), closed.documents(), Long::sum);
                counts.merge(closed.state().status(), -closed.documents(), Long::sum);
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
        Event dismissed = Event.act(Event.Kind.DISMISSED, store.now(), actor, Words.shorten(reason.strip(), 500));
        return store.write(tx -> (int) documents.stream()
                .flatMap(id -> tx.documents.byId(id).stream())
                .filter(Entry::needsAttention)
                .filter(entry -> Change.of(entry)
                        .set(DocumentTable.ATTENTION, Status.DISMISSED)
                        .unseen()
                        .because(dismissed)
                        .applyIn(tx))
                .count());
    }
}
