package org.invoicerelay.source;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.SourceItems;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/** Finds the rows of a SQL source that still show a result from a company that their account has left. No poll takes those. */
record RehearsalRows(SourceSettings.Sql settings, SourceItems items, SqlReader reader) {
    private static final int PAGE = 500;
    private static final int NAMED = 10;

    /** Lines for a person; none if there is no such row. */
    List<String> advice() throws SQLException {
        List<String> references = items.referencesSetAside();
        List<JsonNode> rowKeys = new ArrayList<>();
        for (int from = 0; reader.canReadAgain() && from < references.size(); from += PAGE) {
            try (ReadBatch batch = reader.read(references.subList(from, Math.min(references.size(), from + PAGE)))) {
                SqlRows rows = new SqlRows(batch.layout());
                batch.forEach(submission -> {
                    SourceItems.Item item = rows.itemOf(submission);
                    if (!rows.isReady(submission)
                            && !rows.isDraft(submission)
                            && !rows.isWithdrawn(submission)
                            && items.latest(item.key()).isEmpty()) {
                        Json.read(item.rowKeys()).forEach(rowKeys::add);
                    }
                });
            }
        }
        List<String> stale = reader.canReadAgain()
                ? rowKeys.stream()
                        .map(key -> key.path("reference").asText())
                        .distinct()
                        .toList()
                : settings.update() == null ? List.of() : references;
        if (stale.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        lines.add(settings.name() + (reader.canReadAgain() ? " still shows" : " may still show")
                + " a result from before account rebind --new for "
                + Words.count(stale.size(), "reference") + ": "
                + stale.stream().limit(NAMED).map(Words::quote).collect(joining(", "))
                + (stale.size() > NAMED ? " and others" : "") + ". Those rows are not billed while they show it. "
                + (reader.canReadAgain()
                        ? "Delete any that were only tests, and then run this in that database:"
                        : "To have them billed, clear what your update statement wrote."));
        if (reader.canReadAgain()) {
            lines.addAll(reader.statements().reset().apply(rowKeys));
        }
        return lines;
    }
}
