package org.invoicerelay.ledger.internal.recovery;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.Trace;
import org.invoicerelay.ledger.internal.corrections.DoubtDecision;
import org.invoicerelay.ledger.internal.events.Tallies;
import org.invoicerelay.ledger.internal.receivables.ReceiptUpdates;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** Puts what is known from elsewhere about one document back into the ledger. Saying a thing twice changes nothing. */
public final class Reinstatement {
    private static final String CAVEAT = "the ledger was recovered, and cannot know what became of it";
    private static final UserMessage IN_DOUBT = UserMessage.of(
            "it may have been sent before the ledger was recovered; look at the provider, then ", Phrase.RESOLVE);
    private static final List<String> HEADER = List.of("provider", "operation", "reference");

    private final String actor;
    private final Predicate<Identity> canBeLookedUp;
    private long batch;
    private long position;

    public Reinstatement(String actor, Predicate<Identity> canBeLookedUp) {
        this.actor = actor;
        this.canBeLookedUp = canBeLookedUp;
    }

    /** 0 until a document has been added. */
    public long batch() {
        return batch;
    }

    public void doubtUnfinished(Transaction tx, long id, Predicate<Entry> mayWait) {
        Stored stored = tx.documents.stored(id).orElseThrow();
        if (!mayWait.test(stored.entry())
                && (stored.entry().holder()
                        || tx.identities.holderOf(stored.entry().identity()).isEmpty())) {
            doubt(tx, stored);
        }
    }

    /** A line of the journal: this request may have been sent. */
    public void claimed(Transaction tx, JsonNode line) {
        Identity identity = new Identity(
                line.path("account").asText(),
                line.path("operation").asText(),
                line.path("reference").asText());
        long id = line.path("id").asLong();
        String content = line.path("content").asText();
        Stored holder = holderFor(
                tx,
                identity,
                id,
                known -> known.differences(content).isEmpty(),
                () -> add(tx, identity, content, line));
        if (holder.entry().state() == State.IN_DOUBT) {
            Instant sentAt = Instant.ofEpochMilli(line.path("sent_at").asLong());
            String ids = Json.text(line.path("linked_ids"));
            Change.of(holder.entry())
                    .set(DocumentTable.RECOVERED_FROM, id)
                    .set(DocumentTable.ATTEMPTS, line.path("attempts").asInt())
                    .set(DocumentTable.SENT_AT, sentAt)
                    .set(DocumentTable.ENDED_AT, sentAt)
                    .set(DocumentTable.LINKED_IDS, ids == null ? null : Json.textsByKey(Json.read(ids)))
                    .set(DocumentTable.DUE_AT, lookUpTime(holder))
                    .applyIn(tx);
        }
    }

    private @Nullable Instant lookUpTime(Stored doubt) {
        return canBeLookedUp.test(doubt.entry().identity()) && !doubt.isOutline() ? Instant.EPOCH : null;
    }

    /** A row of a result file. */
    public void reported(Transaction tx, Trace row) {
        reopenIfTakenBack(tx, row);
        Optional<Entry> holder = tx.identities.holderOf(row.identity()).map(Stored::entry);
        Optional<Entry> own = tx.documents
                .byId(row.document())
                .filter(entry -> entry.identity().equals(row.identity()));
        switch (row.status()) {
            case "delivered", "duplicate" -> deliver(tx, holderFor(tx, row), row);
            case "in_doubt", State.PENDING -> {
                if (holder.isEmpty()
                        && own.filter(entry -> entry.progress().attempts() >= row.attempts())
                                .isEmpty()) {
                    Change.of(holderFor(tx, row))
                            .set(DocumentTable.RECOVERED_FROM, row.document())
                            .set(DocumentTable.ATTEMPTS, row.attempts())
                            .applyIn(tx);
                }
            }
            case "withdrawn", "failed", "rejected", "conflict", "invalid" -> {
                State state = State.ofCode(row.status());
                // A later attempt than the file knows of may have been made.
                holder.filter(doubt -> doubt.state() == State.IN_DOUBT
                                && originOf(tx, doubt) == row.document()
                                && (state == State.WITHDRAWN || doubt.progress().attempts() <= row.attempts()))
                        .or(() -> own.filter(entry -> state == State.WITHDRAWN
                                && entry.state() != State.IN_DOUBT
                                && entry.state().canBecome(state)))
                        .ifPresent(entry -> Change.to(
                                        entry,
                                        own.isPresent() && entry.state().canBecome(state) ? state : State.WITHDRAWN)
                                .set(DocumentTable.UNSURE, false)
                                .message(row.message())
                                .reason(row.reason())
                                .because(event(tx, row))
                                .applyIn(tx));
            }
            default -> {}
        }
    }

    /** An object at the provider. A doubt that can be looked up is left to that, which compares more. */
    public void shown(Transaction tx, Trace object) {
        Predicate<Stored> fits = holder -> holder.isOutline()
                && holder.entry().state() == State.IN_DOUBT
                && Objects.equals(holder.entry().total(), object.total());
        if (tx.identities.ownerOnBooks(object.identity(), object.receipt().id()).isEmpty()
                && tx.identities.holderOf(object.identity()).stream().allMatch(fits)) {
            deliver(tx, holderFor(tx, object), object);
        }
        String target = object.receipt().text("target_id");
        if (target == null) {
            return;
        }
        // After its delivery, or it would be taken off an invoice whose figures show it already.
        tx.identities
                .ownerOf(
                        object.identity().account(),
                        object.identity().operation(),
                        object.receipt().id())
                .filter(credit -> credit.effect() == Effect.CREDIT
                        && credit.target().isEmpty()
                        && tx.documents.stored(credit.id()).orElseThrow().isOutline())
                .ifPresent(credit -> Change.of(credit)
                        .set(DocumentTable.LINKED_IDS, Map.of(Link.TARGET + "_invoice", target))
                        .set(DocumentTable.SUBJECT, Link.subject("invoice", Link.ID_PREFIX + target))
                        .applyIn(tx));
    }

    private void reopenIfTakenBack(Transaction tx, Trace row) {
        Interventions.Resolution undo = Interventions.Resolution.of(row.identity(), Interventions.Word.UNDO);
        DoubtDecision.reversible(tx, row.identity())
                .filter(decided -> decided.state() == State.DELIVERED && row.document() >= originOf(tx, decided))
                .filter(decided -> row.status().equals("delivered")
                        ? !row.receipt().id().equals(decided.receipt().providerId())
                        : row.document() == originOf(tx, decided)
                                && row.attempts() >= decided.progress().attempts()
                                && !row.status().equals("duplicate"))
                .ifPresent(decided -> new DoubtDecision(tx, undo, actor).apply(Remit.ofBatches(List.of())));
    }

    private void deliver(Transaction tx, Entry entry, Trace trace) {
        if (entry.state() == State.IN_DOUBT) {
            Change.delivered(entry, trace.receipt(), UserMessage.of(trace.message()))
                    .reason(trace.reason())
                    .set(DocumentTable.UNCHECKED, wasDecided(trace))
                    .set(DocumentTable.RECOVERED_FROM, trace.document() == 0 ? null : trace.document())
                    .set(DocumentTable.PAYMENT_SEEN_AT, tx.now())
                    // Whatever is issued on payment was issued then, or it is too late for it.
                    .clear(DocumentTable.NEWLY_PAID)
                    .because(event(tx, trace))
                    .applyIn(tx);
        } else if (trace.receipt().id().equals(entry.receipt().providerId())) {
            new ReceiptUpdates(tx).moveTowardsPaid(entry, trace.receipt());
        }
    }

    private Entry holderFor(Transaction tx, Trace trace) {
        Predicate<Stored> isSame = known -> Objects.equals(known.entry().total(), trace.total());
        Remote shown = trace.receipt();
        ObjectNode outline = (ObjectNode) Json.read(Stored.outline(trace.total()));
        shown.day("issued").or(() -> shown.day("created")).ifPresent(day -> outline.put("issue_date", day.toString()));
        shown.day("due").ifPresent(day -> outline.put("due_date", day.toString()));
        if (trace.document() == 0) {
            outline.set(Stored.SHOWN, shown.fields());
        }
        // A credit note may show only its customer's id, but must count with its invoice.
        String customer = Optional.ofNullable(shown.text("target_id"))
                .flatMap(id -> tx.identities.ownerOf(trace.identity().account(), Columns.DEFAULT_OPERATION, id))
                .map(Entry::customer)
                .or(() -> Stream.of("customer", "customer_code", "customer_id")
                        .map(shown::text)
                        .filter(Objects::nonNull)
                        .findFirst())
                .orElse(null);
        LongSupplier add = () ->
                add(tx, trace.identity(), Json.write(outline), Json.object().put("customer", customer));
        return holderFor(tx, trace.identity(), trace.document(), isSame, add).entry();
    }

    /** The document that is to stand for one that was sent: the holder, that very submission, or a new one. */
    private Stored holderFor(Transaction tx, Identity identity, long id, Predicate<Stored> isSame, LongSupplier add) {
        Optional<Stored> holder = tx.identities.holderOf(identity);
        if (holder.isPresent()) {
            Entry entry = holder.get().entry();
            boolean same = isSame.test(holder.get());
            if (same && entry.state().isPending() && entry.id() == id) {
                doubt(tx, holder.get());
                return tx.documents.stored(id).orElseThrow();
            } else if (same && entry.state().isPending()) {
                // It awaits approval, so the request was another copy's, behind which it now waits.
                Change.lineUp(entry).holder(false).applyIn(tx);
            } else if (same || entry.isAtProvider()) {
                return holder.get();
            } else {
                // Another copy could be sent only once this one was known not to have arrived.
                Change.to(entry, State.WITHDRAWN)
                        .set(DocumentTable.UNSURE, false)
                        .message("replaced by another copy before the ledger was recovered")
                        .reason(Reason.REPLACED)
                        .applyIn(tx);
            }
        }
        Stored own = tx.documents
                .stored(id)
                .filter(known -> known.entry().identity().equals(identity)
                        && known.entry().state().mayYetBeSent()
                        && isSame.test(known))
                .orElseGet(() -> tx.documents.stored(add.getAsLong()).orElseThrow());
        doubt(tx, own);
        return tx.documents.stored(own.entry().id()).orElseThrow();
    }

    private void doubt(Transaction tx, Stored stored) {
        Entry entry = stored.entry();
        Change change = Change.of(entry);
        if (entry.state() != State.IN_DOUBT) {
            boolean lacksIds = entry.linkedIds().isEmpty()
                    && tx.documents.get(entry.id(), DocumentTable.LINKS).isPresent();
            Instant created =
                    tx.batches.get(entry.batchId(), BatchTable.CREATED_AT).orElse(Instant.EPOCH);
            Instant earliest = requireNonNullElse(entry.progress().sentAt(), created);
            change = Change.to(entry, State.IN_DOUBT)
                    .holder(true)
                    .set(DocumentTable.SENT_AT, earliest)
                    .set(DocumentTable.ENDED_AT, earliest)
                    .clear(DocumentTable.ERRAND)
                    .set(DocumentTable.DUE_AT, lacksIds ? null : lookUpTime(stored))
                    .message(IN_DOUBT)
                    .because(Event.act(Event.Kind.RECOVERED, tx.now(), actor, IN_DOUBT));
        }
        change.set(DocumentTable.CAVEAT, CAVEAT).needsPerson(true).applyIn(tx);
    }

    /** @param details what a line of the journal has beside the content */
    private long add(Transaction tx, Identity identity, String content, JsonNode details) {
        if (batch == 0) {
            Admission.Terms terms = new Admission.Terms(actor, false, List.of());
            batch = tx.batches.insert(
                    new Admission.Heading(BatchTable.OF_RECOVERY, null, "recovered", HEADER, "{}", List.of(), terms, 0),
                    null,
                    tx.now());
            tx.batches.set(batch, BatchTable.NAME.is(Batch.nameFor(batch, "recovered", tx.now())));
        }
        long id = Trace.idOf(batch, ++position);
        String today = LocalDate.ofInstant(tx.now(), ZoneOffset.UTC).toString();
        Document document = Document.fromContent(
                identity, content, Document.day(details.path("received_on").asText(today)));
        List<SourceRow> rows = List.of(
                new SourceRow(position + 1, List.of(identity.account(), identity.operation(), identity.reference())));
        List<Link> links = List.of(Json.read(details.path("links").asText("[]"), Link[].class));
        Submission submission = new Submission(
                identity,
                rows,
                document,
                document.total(),
                Json.text(details.path("customer")),
                links,
                Json.text(details.path("subject")),
                UserMessage.EMPTY,
                Submission.Gaps.NONE,
                details.has("effect")
                        ? Coded.of(Effect.class, details.path("effect").asText())
                        : Effect.ofOperation(identity.operation()).forTotal(document.total()));
        tx.documents.insert(
                List.of(new DocumentTable.Addition(id, submission, content, SourceRow.toJson(rows))),
                any -> State.WAITING,
                false);
        tx.listener(Tallies.class).added(batch, submission, State.WAITING);
        return id;
    }

    /** The id under which result files know it. */
    private static long originOf(Transaction tx, Entry entry) {
        return tx.documents.get(entry.id(), DocumentTable.RECOVERED_FROM).orElse(entry.id());
    }

    private static boolean wasDecided(Trace trace) {
        return trace.reason() == Reason.CONFIRMED;
    }

    private Event event(Transaction tx, Trace trace) {
        String message = "recovered as " + trace.status() + " from "
                + (trace.document() == 0 ? "the provider" : "a result file");
        return Event.act(wasDecided(trace) ? Event.Kind.RESOLVED : Event.Kind.RECOVERED, tx.now(), actor, message);
    }
}
