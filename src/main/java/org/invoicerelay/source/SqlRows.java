package org.invoicerelay.source;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.SourceItems;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;

/** Reads, from a document's rows in an ERP's table, whether it is ready and how to find those rows again. */
final class SqlRows {
    private static final String DRAFT = "draft";

    private final Layout layout;
    private final int status;

    SqlRows(Layout layout) {
        this.layout = layout;
        this.status = Headers.keys(layout.header()).indexOf("relaystatus");
    }

    boolean showsStatus() {
        return status >= 0;
    }

    /** Ready if some row is new and its writer has marked none as a draft. */
    boolean isReady(Submission submission) {
        return statuses(submission).anyMatch(String::isEmpty) && !isDraft(submission);
    }

    boolean isWithdrawn(Submission submission) {
        return statuses(submission).anyMatch(State.WITHDRAWN.status()::equals);
    }

    boolean isDraft(Submission submission) {
        return statuses(submission).anyMatch(DRAFT::equalsIgnoreCase);
    }

    private Stream<String> statuses(Submission submission) {
        return submission.rows().stream()
                .map(row -> status < 0 ? "" : row.cells().get(status).strip());
    }

    SourceItems.Item itemOf(Submission submission) {
        Map<ObjectNode, Integer> keys = new LinkedHashMap<>();
        List<String> contents = new ArrayList<>();
        for (SourceRow row : submission.rows()) {
            ObjectNode key = Json.object();
            Stream.of("reference", "provider", "operation")
                    .filter(layout::has)
                    .forEach(column -> key.put(
                            column,
                            row.cells()
                                    .get(requireNonNull(layout.places().get(column))
                                            .indexes()
                                            .get(0))));
            keys.merge(key, 1, Integer::sum);
            contents.add(layout.places().values().stream()
                    .flatMap(place -> place.indexes().stream())
                    .map(row.cells()::get)
                    .collect(joining("\0")));
        }
        ArrayNode rowKeys = Json.array();
        keys.forEach((key, rows) -> rowKeys.add(key.deepCopy().put("rows", rows)));
        Collections.sort(contents);
        return new SourceItems.Item(
                Json.write(submission.identity()), Digests.of(String.join("\n", contents)), Json.write(rowKeys));
    }
}
