package org.invoicerelay.ledger.internal.customers;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Sequencer;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** Keeps an unsent document true to the customer details that it was filled from. */
public record DetailChanges(Transaction tx) {
    private static final String CHANGED = "customer details were changed after it was submitted";

    /** Whether the details have changed since, or have turned out to be another customer's. A request that may have arrived stays as it was. */
    public boolean isStale(Stored stored) {
        if (!KeptDetails.mayBeIn(stored.content()) || stored.entry().mayHaveActed()) {
            return false;
        }
        JsonNode fields = Json.read(stored.content());
        KeptDetails used = KeptDetails.in(fields).orElseThrow();
        Map<String, String> kept = keptFor(stored, used);
        return !used.updatedFrom(kept).equals(used)
                || KeptDetails.contradiction(kept, KeptDetails.statedIn(fields)).isPresent();
    }

    private Map<String, String> keptFor(Stored stored, KeptDetails used) {
        return tx.customers.cellsOf(stored.entry().identity().account(), Customers.Customer.keyOf(used.name()));
    }

    /** Keeps the tax id and e-mail address that the details are first used with, by which a namesake is known later. */
    public void remember(Document admitted) {
        KeptDetails.in(admitted.fields()).ifPresent(used -> {
            String account = admitted.identity().account();
            String key = Customers.Customer.keyOf(used.name());
            Map<String, String> kept = tx.customers.cellsOf(account, key);
            Map<String, String> stated = KeptDetails.statedIn(admitted.fields());
            Map<String, String> cells = KeptDetails.worthRemembering(stated);
            cells.putAll(kept);
            if (!cells.equals(kept) && KeptDetails.contradiction(kept, stated).isEmpty()) {
                tx.customers.setCells(account, key, cells);
            }
        });
    }

    /** Gives a waiting, stale document the present details, or makes it invalid. The sequencer then looks at it anew. */
    public void follow(Stored stale, Sequencer.Objections checks) {
        Entry entry = stale.entry();
        Document document = stale.document();
        KeptDetails used = KeptDetails.in(document.fields()).orElseThrow();
        Map<String, String> kept = keptFor(stale, used);
        Document filled;
        try {
            KeptDetails.contradiction(kept, KeptDetails.statedIn(document.fields()))
                    .ifPresent(column -> {
                        throw new Refusal("they have another " + column + ", so they may be another customer's");
                    });
            used.columns().keySet().stream()
                    .filter(column -> !kept.containsKey(column))
                    .findFirst()
                    .ifPresent(column -> {
                        throw new Refusal(column + " has been removed");
                    });
            filled = checks.refill(document, used.updatedFrom(kept));
        } catch (Refusal e) {
            Change.to(entry, State.INVALID)
                    .message(
                            "the details that are kept for its customer no longer fit: ",
                            e.message(),
                            "; correct them under Customers and submit it again (" + document.reference()
                                    + " was not sent)")
                    .applyIn(tx);
            return;
        }
        List<String> changed = Document.differences(stale.content(), filled.content());
        if (Change.of(entry)
                .clear(DocumentTable.WAITS_FOR)
                .calls(CallState.START)
                .set(DocumentTable.CUSTOMER, filled.countedCustomer())
                .because(Event.act(
                        Event.Kind.DETAILS_CHANGED,
                        tx.now(),
                        null,
                        changed.isEmpty()
                                ? UserMessage.of("now counts under another spelling of its customer's name")
                                : UserMessage.join(
                                        "; ",
                                        changed.stream()
                                                .map(column -> describe(column, document, filled))
                                                .toList())))
                .applyIn(tx)) {
            tx.documents.replaceContent(entry.id(), filled.content());
            if (!changed.isEmpty()) {
                tx.batches.requireApprovalAgain(entry.batchId(), CHANGED);
            }
        }
    }

    private static UserMessage describe(String column, Document before, Document after) {
        Function<Document, String> value = document ->
                Words.quote(String.join(";", Json.texts(document.fields().path(column))));
        return UserMessage.of(
                Phrase.inWords(column), " changed from " + value.apply(before) + " to " + value.apply(after));
    }
}
