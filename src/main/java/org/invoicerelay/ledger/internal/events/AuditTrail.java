package org.invoicerelay.ledger.internal.events;

import static java.util.stream.Collectors.groupingBy;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Acts;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.internal.storage.Tables;

/** Tells which lines of the audit log are about some documents, about their voids and credit notes, or about their batches as a whole. */
public final class AuditTrail {
    public static final String APPROVED = "approved";
    static final String CANCELLED = "cancelled";

    private final Tables db;
    private final Set<Long> ids = new HashSet<>();
    private final Map<String, List<Entry>> byBatch = new HashMap<>();

    public AuditTrail(Tables db, List<Entry> documents) {
        this.db = db;
        documents.stream()
                .flatMap(entry -> Stream.concat(
                        Stream.of(entry),
                        entry.isAtProvider() ? db.identities.rowsNaming(entry).stream() : Stream.empty()))
                .filter(entry -> ids.add(entry.id()))
                .collect(groupingBy(Entry::batchId))
                .forEach((batch, entries) -> byBatch.put(db.batches.nameOf(batch), entries));
    }

    public boolean has(Acts.Act act) {
        if (act.document() != null) {
            return ids.contains(act.document());
        }
        // A line about a batch begins with its name, which has no colon.
        return byBatch.getOrDefault(act.subject().split(":", 2)[0], List.of()).stream()
                .anyMatch(entry -> switch (act.act()) {
                    case APPROVED -> db.documents.wasCoveredByApproval(entry.id());
                    case CANCELLED -> entry.state() == State.WITHDRAWN;
                    default -> true;
                });
    }
}
