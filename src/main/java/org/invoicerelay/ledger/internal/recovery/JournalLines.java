package org.invoicerelay.ledger.internal.recovery;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.ledger.Binding;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.ChangeListener;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;

/** What one transaction adds to the {@link Journal}. */
public final class JournalLines implements ChangeListener {
    private final Transaction tx;
    private final Journal journal;
    private final List<ObjectNode> lines = new ArrayList<>();

    public JournalLines(Transaction tx, Journal journal) {
        this.tx = tx;
        this.journal = journal;
    }

    public void claimed(Stored claim) {
        Entry entry = claim.entry();
        Identity identity = entry.identity();
        ObjectNode line = Json.object()
                .put("id", entry.id())
                .put("account", identity.account())
                .put("operation", identity.operation())
                .put("reference", identity.reference())
                .put("attempts", entry.progress().attempts())
                .put("sent_at", requireNonNull(entry.progress().sentAt()).toEpochMilli())
                .put("customer", entry.customer())
                .put("received_on", claim.receivedOn())
                .put("content", claim.content());
        if (entry.effect() != Effect.ofOperation(identity.operation()).forTotal(entry.total())) {
            line.put("effect", entry.effect().code());
        }
        if (!identity.bills() || !entry.linkedIds().isEmpty()) {
            Optional<List<Link>> links = tx.documents.get(entry.id(), DocumentTable.LINKS);
            line.put(
                            "subject",
                            tx.documents.get(entry.id(), DocumentTable.SUBJECT).orElse(null))
                    .put("links", links.map(Json::write).orElse(null))
                    .put("linked_ids", entry.linkedIds().isEmpty() ? null : Json.write(entry.linkedIds()));
        }
        lines.add(line);
    }

    public void moved(String from, String to) {
        long lastBatch = Math.max(tx.batches.lastId(), tx.ledger.accountedBatches());
        lines.add(Json.object().put("from", from).put("to", to).put("last_batch", lastBatch));
    }

    public void bound(String account, Binding binding) {
        tx.noteDecision();
        lines.add(Json.object()
                .put("bound", account)
                .put("type", binding.type())
                .put("address", binding.address())
                .put("project", binding.project()));
    }

    @Override
    public void numbered(long progress) {
        journal.append(progress, lines);
    }
}
