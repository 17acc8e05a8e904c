package org.invoicerelay.ledger.internal.dispatch;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.CheckedCredit;
import org.invoicerelay.document.internal.RemainingTax;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Sequencer;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** Finds the provider's ids for one document's links, and keeps rows that touch one object in the order they came. */
public final class Prerequisites {
    private final Transaction tx;
    private final Entry entry;
    private final Document document;
    private final Sequencer.Objections objections;
    private final String account;
    private final Map<String, String> ids = new TreeMap<>();

    /** The document, or for a credit note the same with the tax that remains of its invoice. */
    private Document toSend;

    public Prerequisites(Transaction tx, Stored waiter, Sequencer.Objections objections) {
        this.tx = tx;
        this.entry = waiter.entry();
        this.document = waiter.document();
        this.toSend = document;
        this.objections = objections;
        this.account = entry.identity().account();
    }

    public Change decide() {
        for (Link link : tx.documents.get(entry.id(), DocumentTable.LINKS).orElse(List.of())) {
            Optional<Change> obstacle = resolve(link);
            if (obstacle.isPresent()) {
                return obstacle.get();
            }
        }
        return queued().set(DocumentTable.LINKED_IDS, ids.isEmpty() ? null : ids)
                .set(DocumentTable.DUE_AT, Instant.EPOCH)
                .message("");
    }

    private Change queued() {
        if (!toSend.has(RemainingTax.FIELD) && !document.has(RemainingTax.FIELD)) {
            return Change.to(entry, State.QUEUED);
        }
        tx.documents.replaceContent(entry.id(), toSend.content());
        CallState calls = entry.calls();
        ObjectNode replies = calls.replies().deepCopy().without(RemainingTax.FIELD);
        if (toSend.has(RemainingTax.FIELD)) {
            replies.putObject(RemainingTax.FIELD)
                    .put(
                            CallState.NOTE,
                            "its tax is " + new Money(toSend.totals().tax(), toSend.currency()).display()
                                    + ", which is what remained of the invoice's after rounding");
        }
        return Change.to(entry, State.QUEUED, requireNonNull(toSend.total()))
                .calls(new CallState(calls.next(), calls.made(), replies, calls.pinned()));
    }

    private Optional<String> objectionToCredit(Entry invoice) {
        CheckedCredit checked = new CreditRules(tx).check(document, entry.id(), invoice, List.of());
        toSend = checked.credit();
        return checked.objection();
    }

    private Optional<Change> resolve(Link link) {
        Optional<String> given = link.givenId();
        if (given.isPresent()) {
            String resource = link.resources().get(0);
            ids.put(link.key(resource), given.get());
            Optional<Entry> creator = tx.identities.ownerOf(account, resource + ".create", given.get());
            return afterEarlierRows(link, resource, given.get(), creator);
        }
        for (String resource : link.resources()) {
            Optional<Entry> creator = creator(resource, link.value());
            if (creator.isPresent()) {
                return use(link, resource, creator.get());
            }
        }
        return link.optional()
                ? Optional.empty()
                : Optional.of(Change.to(entry, State.INVALID)
                        .message(link.column() + ": " + Words.quote(link.value()) + " is no "
                                + String.join(" or ", link.resources()) + " that was sent to " + account
                                + "; for one made elsewhere, write id: and the provider's id (" + document.reference()
                                + " was not sent)"));
    }

    /** The submission that holds the name, or else the latest that tried to. */
    private Optional<Entry> creator(String resource, String name) {
        String operation = resource + ".create";
        List<Entry> named = tx.identities.about(account, Link.subject(resource, name));
        named.addAll(tx.identities.submissions(new Identity(account, operation, name)));
        named.removeIf(other ->
                other.id() == entry.id() || !other.identity().operation().equals(operation));
        // A conflict in this very batch means that the row was written for other content than the provider has.
        return named.stream()
                .filter(candidate -> candidate.batchId() == entry.batchId()
                        && candidate.state() != State.DUPLICATE
                        && !isSuperseded(candidate, named))
                .findFirst()
                .or(() -> named.stream().filter(Entry::holder).findFirst())
                .or(() -> named.stream().max(Comparator.comparingLong(Entry::id)));
    }

    private static boolean isSuperseded(Entry candidate, List<Entry> submissions) {
        return candidate.state().isUnsent()
                && submissions.stream().anyMatch(later -> later.holder() && later.id() > candidate.id());
    }

    private Optional<Change> use(Link link, String resource, Entry creator) {
        String id = creator.receipt().providerId();
        if (!creator.isAtProvider() || id == null) {
            // An optional link does without an object that failed long ago, but not one that its own file should make.
            boolean dispensable = link.optional()
                    && creator.batchId() != entry.batchId()
                    && creator.state().isUnsent();
            return dispensable ? Optional.empty() : Optional.of(blockedBy(creator));
        }
        ids.put(link.key(resource), id);
        return afterEarlierRows(link, resource, id, Optional.of(creator));
    }

    private Optional<Change> afterEarlierRows(Link link, String resource, String id, Optional<Entry> creator) {
        List<Entry> others = tx.identities.rowsNaming(account, resource, id, creator, link.value()).stream()
                .filter(row -> !row.identity().equals(entry.identity()))
                .toList();
        Optional<Entry> overtaker =
                others.stream().filter(row -> overtakes(row, resource)).findFirst();
        if (overtaker.isPresent()) {
            return overtaker.map(
                    row -> Change.withdraw(entry, "overtaken by " + Reversals.describe(tx, row), null, tx.now()));
        }
        List<Entry> earlier = others.stream()
                .filter(row -> row.id() < entry.id() && !hasHandedOver(row))
                .toList();
        for (Entry row : earlier) {
            // Credit notes stand by themselves, so one that was not sent holds up no other.
            boolean undelivered = row.state() != State.DELIVERED
                    && row.state() != State.DUPLICATE
                    && (row.effect() != Effect.CREDIT || entry.effect() != Effect.CREDIT);
            // What another batch left undone is that batch's affair, unless it is still under way.
            if (row.isUnderWay() || (undelivered && row.batchId() == entry.batchId() && !isDeliveredElsewhere(row))) {
                return Optional.of(blockedBy(row));
            }
        }
        return earlier.stream()
                .filter(row -> row.state() == State.DELIVERED
                        && row.identity().resource().equals(resource))
                .findFirst()
                .or(() -> creator)
                .flatMap(latest -> objections.of(
                        document,
                        link.column(),
                        latest.identity(),
                        Json.readIfValid(tx.history.receiptOf(latest.id()).orElse(null))))
                .or(() -> creator.filter(any -> entry.effect() == Effect.CREDIT
                                && link.column().equals(Link.TARGET)
                                && !entry.mayHaveActed())
                        .flatMap(this::objectionToCredit))
                .map(objection -> Change.to(entry, State.INVALID)
                        .message(objection + " (" + document.reference() + " was not sent)"));
    }

    /** Whether a later change of the same object has been let go while this one lay unsent. */
    private boolean overtakes(Entry row, String resource) {
        return row.batchId() > entry.batchId()
                && row.holder()
                && row.state() != State.WAITING
                && entry.identity().changes(resource)
                && row.identity().changes(resource);
    }

    /** Its later copy is sent in its place, and has its own turn. */
    private boolean hasHandedOver(Entry row) {
        return row.state() == State.WAITING
                && !row.holder()
                && tx.identities
                        .holderOf(row.identity())
                        .filter(holder -> holder.entry().id() > row.id())
                        .isPresent();
    }

    private boolean isDeliveredElsewhere(Entry row) {
        return row.state().isUnsent()
                && tx.identities
                        .holderOf(row.identity())
                        .filter(holder ->
                                holder.entry().isAtProvider() && holder.entry().id() > row.id())
                        .isPresent();
    }

    private Change blockedBy(Entry other) {
        UserMessage name = other.identity().describe();
        if (other.isUnderWay() && !waitsForThis(other)) {
            return Change.of(entry).unseen().waitFor(other).message("waiting for ", name);
        }
        UserMessage why = other.isUnderWay()
                ? UserMessage.of("itself waits for this row")
                : UserMessage.of("is ", Phrase.status(other.state().status()));
        return Change.to(entry, State.FAILED).message("not sent, because it depends on ", name, ", which ", why);
    }

    /** Rows in the wrong order can wait for each other in a ring; the one that would close the ring fails instead. */
    private boolean waitsForThis(Entry other) {
        long ahead = other.id();
        for (int steps = 0; ahead != 0 && ahead != entry.id() && steps < 50; steps++) {
            ahead = tx.queue.aheadOf(ahead);
        }
        return ahead == entry.id();
    }
}
