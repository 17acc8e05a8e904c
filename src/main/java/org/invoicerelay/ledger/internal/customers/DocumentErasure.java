package org.invoicerelay.ledger.internal.customers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.receivables.ReceivableSums;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Clears personal data from some documents that have ended, and marks their batches in the same commit. */
public record DocumentErasure(Transaction tx) {
    /** The audit log's words for a change of kept details. */
    public static final String DETAILS_SET = "set customer details";

    /** Gives them as they were. */
    public List<Entry> erase(List<Long> ids) {
        tx.serialiseAdmission();
        tx.noteDecision();
        List<Entry> entries =
                ids.stream().flatMap(id -> tx.documents.byId(id).stream()).toList();
        entries.forEach(this::erase);
        // The provider may spell the name otherwise, so the whole copy of its list goes.
        entries.stream()
                .map(entry -> entry.identity().account())
                .distinct()
                .forEach(account -> tx.codes.delete(account, Coding.CUSTOMERS));
        for (long batch : entries.stream().map(Entry::batchId).distinct().toList()) {
            tx.events.clearMessages(batch, Set.copyOf(ids));
            JsonNode profile =
                    Json.read(tx.batches.get(batch, BatchTable.PROFILE).orElseThrow());
            if (profile.get("defaults") instanceof ObjectNode defaults) {
                defaults.properties().removeIf(column -> Columns.isOfCustomer(column.getKey()));
            }
            long at = Math.max(tx.now().toEpochMilli(), tx.batches.lastErasure() + 1);
            tx.batches.set(
                    batch,
                    BatchTable.PROFILE.is(Json.write(profile)),
                    BatchTable.TAKEN_AS.is(null),
                    BatchTable.ERASED_AT.is(at));
        }
        return entries;
    }

    private void erase(Entry entry) {
        long id = entry.id();
        // These are worded here, and hold no cell and none of the provider's words.
        boolean ownWords = List.of(State.DUPLICATE, State.CONFLICT).contains(entry.state())
                || entry.reason() == Reason.CONFIRMED
                || entry.message().isEmpty();
        Change change = Change.of(entry)
                .set(DocumentTable.CUSTOMER, Entry.ERASED)
                .set(
                        DocumentTable.CUSTOMER_KEY,
                        tx.documents.get(id, DocumentTable.BILLING).isPresent() ? Entry.ERASED : null)
                .clear(DocumentTable.STEP_REPLIES)
                .unseen();
        tx.documents
                .get(id, DocumentTable.NEWLY_PAID)
                .ifPresent(seen -> change.set(DocumentTable.NEWLY_PAID, Json.object()));
        if (!ownWords) {
            change.message(Entry.ERASED);
        }
        if (entry.needsAttention()) {
            change.set(DocumentTable.ATTENTION, Attention.Status.DISMISSED);
        }
        if (entry.state().isUnfinished() || !change.applyIn(tx)) {
            throw new Refusal(Words.quote(entry.identity().reference())
                    + " has just changed, so not all is erased; run this again");
        }
        tx.sourceItems.skipVersions(Map.of(id, entry.version() + 1));
        tx.history.erase(id);
        tx.documents.eraseSource(id, content -> Stored.erased(entry.total(), Stored.fingerprintOf(content)));
        tx.listener(ReceivableSums.class).moveToCustomer(entry, Entry.ERASED);
    }

    public void forgetDetails(String account, String name) {
        String key = Customers.Customer.keyOf(name);
        if (tx.customers.delete(account, key)) {
            tx.audit.replaceSubjects(
                    DETAILS_SET,
                    subject -> Words.fold(subject).startsWith(account + " " + key + ":"),
                    account + " " + Entry.ERASED);
        }
    }
}
