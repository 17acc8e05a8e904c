package org.invoicerelay.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Who did what, and when. */
public final class Acts {
    /** The kinds of history that are an act each. Others come from one act on a whole batch. */
    static final Set<String> ON_ONE_DOCUMENT =
            Set.of("resolved", "continued", "resent", "dropped", "undone", "corrected", "dismissed");

    private static final String NEWEST_FIRST = "SELECT acted_at, actor, act, subject FROM act ORDER BY acted_at DESC";

    private final Ledger ledger;

    public record Act(Instant at, String actor, String act, String subject) {
        public static final List<String> COLUMNS = List.of("at", "actor", "act", "subject");

        public List<String> cells() {
            return List.of(at.toString(), actor, act, subject);
        }
    }

    Acts(Ledger ledger) {
        this.ledger = ledger;
    }

    /** For an act that changes nothing else in the ledger. */
    public void record(String actor, String act, String subject) {
        ledger.change(transaction -> transaction.act(actor, act, subject));
    }

    public List<Act> newest(long skip, int limit) {
        return ledger.read(sql -> sql.list(NEWEST_FIRST + " LIMIT ? OFFSET ?", Acts::read, limit, Math.max(0, skip)));
    }

    /** A header, and then every act as a row. */
    public void writeTo(Consumer<List<String>> rows) {
        rows.accept(Act.COLUMNS);
        ledger.read(sql -> {
            sql.each(NEWEST_FIRST, row -> rows.accept(read(row).cells()));
            return true;
        });
    }

    private static Act read(ResultSet row) throws SQLException {
        return new Act(Instant.ofEpochMilli(row.getLong(1)), row.getString(2), row.getString(3), row.getString(4));
    }
}
