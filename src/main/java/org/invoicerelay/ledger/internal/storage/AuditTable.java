package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.Acts;
import org.jspecify.annotations.Nullable;

/** The table {@code act}, which is the audit log. */
public record AuditTable(Sql sql) {
    private static final Field<Instant> AT = Field.time("acted_at");
    private static final Field<String> ACT = Field.text("act");
    private static final Field<String> SUBJECT = Field.text("subject");

    public void insert(
            Instant at, String actor, String act, String subject, @Nullable Long document, @Nullable Money amount) {
        sql.insert(
                "act",
                "",
                AT.is(at),
                HistoryTable.ACTOR.is(actor),
                ACT.is(act),
                SUBJECT.is(subject),
                HistoryTable.DOCUMENT.is(document),
                DocumentTable.TOTAL.is(amount == null ? null : amount.minorUnits()),
                DocumentTable.CURRENCY.is(amount == null ? null : amount.currency()));
    }

    public Optional<Instant> lastTime() {
        return sql.value(AT, "SELECT max(acted_at) FROM act");
    }

    /** Newest first. */
    public void forEach(Acts.Filter filter, long skip, long limit, Consumer<Acts.Act> each) {
        StringBuilder query = new StringBuilder(
                "SELECT a.*, d.reference, d.customer FROM act a LEFT JOIN document d ON d.id = a.document_id WHERE true");
        List<Object> arguments = new ArrayList<>();
        // By the first words, since a name may be followed by the way in, and a kind by its object.
        Map.of("a.actor", filter.person(), "a.act", filter.kind()).forEach((column, words) -> {
            if (!words.isEmpty()) {
                query.append(" AND lower(substr(").append(column).append(" || ' ', 1, length(?))) = lower(?)");
                Collections.addAll(arguments, words + " ", words + " ");
            }
        });
        if (filter.day() != null) {
            Instant start = filter.day().atStartOfDay(ZoneOffset.UTC).toInstant();
            query.append(" AND a.acted_at >= ? AND a.acted_at < ?");
            Collections.addAll(arguments, start, start.plus(Duration.ofDays(1)));
        }
        sql.each(
                query + " ORDER BY a.acted_at DESC LIMIT ? OFFSET ?",
                row -> each.accept(read(row)),
                Sql.concat(arguments, limit, skip));
    }

    private static Acts.Act read(Row row) {
        return new Acts.Act(
                row.get(AT),
                row.get(HistoryTable.ACTOR),
                row.get(ACT),
                row.get(SUBJECT),
                row.find(HistoryTable.DOCUMENT),
                requireNonNullElse(row.find(DocumentTable.REFERENCE), ""),
                requireNonNullElse(row.find(DocumentTable.CUSTOMER), ""),
                row.find(DocumentTable.TOTAL) == null ? null : row.money(DocumentTable.TOTAL, DocumentTable.CURRENCY));
    }

    public void replaceSubjects(String act, Predicate<String> which, String replacement) {
        sql.values(SUBJECT, "SELECT DISTINCT subject FROM act WHERE act = ?", act).stream()
                .filter(which)
                .forEach(subject ->
                        sql.set("act", List.of(SUBJECT.is(replacement)), "act = ? AND subject = ?", act, subject));
    }
}
