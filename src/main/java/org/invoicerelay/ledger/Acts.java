package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.invoicerelay.ledger.internal.transaction.Store;

/** Who did what, and when. */
public final class Acts {

    private final Store store;

    public record Act(Instant at, String actor, String act, String subject) {
        public static final List<String> COLUMNS = List.of("at", "actor", "act", "subject");

        public List<String> cells() {
            return List.of(at.toString(), actor, act, subject);
        }
    }

    Acts(Store store) {
        this.store = store;
    }

    /** For an act that changes nothing else in the ledger. */
    public void record(String actor, String act, String subject) {
        store.change(tx -> tx.act(actor, act, subject));
    }

    public List<Act> newest(long skip, int limit) {
        List<Act> acts = new ArrayList<>();
        store.scan(db -> db.audit.forEach(Math.max(0, skip), limit, acts::add));
        return acts;
    }

    /** A header, and then every act as a row. */
    public void writeTo(Consumer<List<String>> rows) {
        rows.accept(Act.COLUMNS);
        store.scan(db -> db.audit.forEach(0, Long.MAX_VALUE, act -> rows.accept(act.cells())));
    }
}
