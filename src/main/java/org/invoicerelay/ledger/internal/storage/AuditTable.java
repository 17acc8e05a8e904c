package org.invoicerelay.ledger.internal.storage;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.invoicerelay.ledger.Acts;

/** The table {@code act}, which is the audit log. */
public record AuditTable(Sql sql) {
    private static final Field<Instant> AT = Field.time("acted_at");
    private static final Field<String> ACT = Field.text("act");
    private static final Field<String> SUBJECT = Field.text("subject");

    public void insert(Acts.Act act) {
        sql.insert(
                "act",
                "",
                AT.is(act.at()),
                HistoryTable.ACTOR.is(act.actor()),
                ACT.is(act.act()),
                SUBJECT.is(act.subject()));
    }

    /** Newest first. */
    public void forEach(long skip, long limit, Consumer<Acts.Act> each) {
        sql.each(
                "SELECT * FROM act ORDER BY acted_at DESC LIMIT ? OFFSET ?",
                row -> each.accept(
                        new Acts.Act(row.get(AT), row.get(HistoryTable.ACTOR), row.get(ACT), row.get(SUBJECT))),
                limit,
                skip);
    }

    public void replaceSubjects(String act, Predicate<String> which, String replacement) {
        sql.values(SUBJECT, "SELECT DISTINCT subject FROM act WHERE act = ?", act).stream()
                .filter(which)
                .forEach(subject ->
                        sql.set("act", List.of(SUBJECT.is(replacement)), "act = ? AND subject = ?", act, subject));
    }
}
