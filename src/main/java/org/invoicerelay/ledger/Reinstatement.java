package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;

/** Puts what is known from elsewhere about one document back into the ledger. Saying a thing twice changes nothing. */
final class Reinstatement {
    private static final String CAVEAT = "the ledger was recovered, and cannot know what became of it";
    private static final String IN_DOUBT =
            "it may have been sent before the ledger was recovered; look at the provider, then resolve";
    private static final List<String> HEADER = List.of("provider", "operation", "reference");

    private final String actor;
    private final Predicate<Identity> canBeLookedUp;
    private long batch;
    private long position;

    Reinstatement(String actor, Predicate<Identity> canBeLookedUp) {
        this.actor = actor;
        this.canBeLookedUp = canBeLookedUp;
    }

    /** 0 until a document has been added. */
    long batch() {
        return batch;
    }

    void doubtUnfinished(Transaction transaction, long id) {
        Stored stored = stored(transaction, id).orElseThrow();
        if (stored.entry().holder()
                || Documents.holderOf(transaction.sql(), stored.entry().identity())
                        .isEmpty()) {
            doubt(transaction, stored);
        }
    }

    /** A line of the journal: this request may have left. */
    void claimed(Transaction transaction, JsonNode line) {
        Identity identity = new Identity(
                line.path("account").asText(),
                line.path("operation").asText(),
                line.path("reference").asText());
        long id = line.path("id").asLong();
        String content = line.path("content").asText();
        Stored holder = holderFor(
                transaction,
                identity,
                id,
                known -> known.differences(content).isEmpty(),
                () -> add(transaction, identity, content, line));
        if (holder.entry().state() == State.IN_DOUBT) {
            Change.of(holder.entry())
                    .set("recovered_from", id)
                    .set("attempts", line.path("attempts").asInt())
                    .set("sent_at", line.path("sent_at").asLong())
                    .set("ended_at", line.path("sent_at").asLong())
                    .set("linked_ids", Json.text(line.path("linked_ids")))
                    .set("due_at", (canBeLookedUp.test(identity) && !holder.isOutline()) ? 0L : null)
                    .applyIn(transaction);
        }
    }

    /** A row of a result file. */
    void reported(Transaction transaction, Trace row) {
        reopenIfTakenBack(transaction, row);
        Optional<Stored> holder = Documents.holderOf(transaction.sql(), row.identity());
        Optional<Entry> own = transaction
                .entry(row.document())
                .filter(entry -> entry.identity().equals(row.identity()));
        switch (row.status()) {
            case "delivered", "duplicate" -> deliver(transaction, holderFor(transaction, row), row);
            case "in_doubt", State.PENDING -> {
                if (holder.isEmpty()
                        && own.filter(entry -> entry.progress().attempts() >= row.attempts())
                                .isEmpty()) {
                    Change.of(holderFor(transaction, row).entry())
                            .set("recovered_from", row.document())
                            .set("attempts", row.attempts())
                            .applyIn(transaction);
                }
            }
            case "withdrawn", "failed", "rejected" -> {
                State state = State.ofCode(row.status());
                // A later attempt than the file knows of may have been made.
                holder.map(Stored::entry)
                        .filter(doubt -> doubt.state() == State.IN_DOUBT
                                && originOf(transaction, doubt) == row.document()
                                && (state == State.WITHDRAWN || doubt.progress().attempts() <= row.attempts()))
                        .or(() -> own.filter(entry -> state == State.WITHDRAWN
                                && !entry.holder()
                                && entry.state().canBecome(state)))
                        .ifPresent(entry -> Change.to(entry, own.isPresent() ? state : State.WITHDRAWN)
                                .set("unsure", false)
                                .message(row.message())
                                .because(event(transaction, row))
                                .applyIn(transaction));
            }
            default -> {}
        }
    }

    /** An object at the provider. A doubt that can be looked up is left to that, which compares more. */
    void shown(Transaction transaction, Trace object) {
        if (Doubts.ownerOf(
                                transaction.sql(),
                                object.identity(),
                                object.receipt().id())
                        .isEmpty()
                && Documents.holderOf(transaction.sql(), object.identity())
                        .map(holder -> holder.isOutline()
                                && holder.entry().state() == State.IN_DOUBT
                                && Objects.equals(holder.entry().total(), object.total()))
                        .orElse(true)) {
            deliver(transaction, holderFor(transaction, object), object);
        }
    }

    private void reopenIfTakenBack(Transaction transaction, Trace row) {
        Resolving.decided(transaction.sql(), row.identity())
                .filter(word -> word.state() == State.DELIVERED && row.document() >= originOf(transaction, word))
                .filter(word -> row.status().equals("delivered")
                        ? !row.receipt().id().equals(word.receipt().providerId())
                        : row.document() == originOf(transaction, word)
                                && row.attempts() >= word.progress().attempts()
                                && !row.status().equals("duplicate"))
                .ifPresent(word -> new Resolving(
                                transaction,
                                Interventions.Resolution.of(row.identity(), Interventions.Word.UNDO),
                                actor)
                        .apply(Remit.ofBatches(List.of())));
    }

    private void deliver(Transaction transaction, Stored holder, Trace trace) {
        Entry entry = holder.entry();
        if (entry.state() == State.IN_DOUBT) {
            Change.delivered(entry, trace.receipt(), trace.message())
                    .set("unchecked", isPersonsWord(trace))
                    .set("recovered_from", trace.document() == 0 ? null : trace.document())
                    .set("payment_seen_at", transaction.now())
                    .because(event(transaction, trace))
                    .applyIn(transaction);
            // Whatever is issued on payment was issued then, or it is too late for it.
            transaction.sql().update("UPDATE document SET newly_paid = NULL WHERE id = ?", entry.id());
        } else if (trace.receipt().id().equals(entry.receipt().providerId())) {
            Payments.moveTowardsPaid(transaction, entry, trace.receipt());
        }
    }

    private Stored holderFor(Transaction transaction, Trace trace) {
        return holderFor(
                transaction,
                trace.identity(),
                trace.document(),
                known -> Objects.equals(known.entry().total(), trace.total()),
                () -> add(transaction, trace.identity(), Stored.outline(trace.total()), Json.object()));
    }

    /** The document that is to stand for one that was sent: the holder, that very submission, or a new one. */
    private Stored holderFor(
            Transaction transaction, Identity identity, long id, Predicate<Stored> isSame, LongSupplier add) {
        Optional<Stored> holder = Documents.holderOf(transaction.sql(), identity);
        if (holder.isPresent()) {
            Entry entry = holder.get().entry();
            if (entry.state() == State.DELIVERED || isSame.test(holder.get())) {
                return holder.get();
            }
            // Another copy could be sent only once this one was known not to have arrived.
            Change.to(entry, State.WITHDRAWN)
                    .set("unsure", false)
                    .message("replaced by another copy before the ledger was recovered")
                    .applyIn(transaction);
        }
        Stored own = stored(transaction, id)
                .filter(known -> known.entry().identity().equals(identity)
                        && known.entry().state().mayYetBeSent()
                        && isSame.test(known))
                .orElseGet(() -> stored(transaction, add.getAsLong()).orElseThrow());
        doubt(transaction, own);
        return stored(transaction, own.entry().id()).orElseThrow();
    }

    private void doubt(Transaction transaction, Stored stored) {
        Entry entry = stored.entry();
        Sql sql = transaction.sql();
        Change change;
        if (entry.state() == State.IN_DOUBT) {
            change = Change.of(entry);
        } else {
            boolean lacksIds = sql.number(
                            "SELECT count(*) FROM document WHERE id = ? AND links IS NOT NULL AND linked_ids IS NULL",
                            entry.id())
                    > 0;
            Instant earliest = requireNonNullElse(
                    entry.progress().sentAt(),
                    Instant.ofEpochMilli(sql.number("SELECT created_at FROM batch WHERE id = ?", entry.batchId())));
            change = Change.to(entry, State.IN_DOUBT)
                    .set("holder", 1)
                    .set("sent_at", earliest)
                    .set("ended_at", earliest)
                    .set("errand", null)
                    .set(
                            "due_at",
                            (canBeLookedUp.test(entry.identity()) && !lacksIds && !stored.isOutline()) ? 0L : null)
                    .message(IN_DOUBT)
                    .because(Event.act("recovered", transaction.now(), actor, IN_DOUBT));
        }
        change.set("caveat", CAVEAT).needsPerson(true).applyIn(transaction);
    }

    /** @param details what a line of the journal has beside the content */
    private long add(Transaction transaction, Identity identity, String content, JsonNode details) {
        Sql sql = transaction.sql();
        if (batch == 0) {
            batch = sql.number(
                    "INSERT INTO batch (source, file_name, header, profile, notes, created_at, actor) VALUES ('ledger recover', 'recovered', ?, '{}', '[]', ?, ?) RETURNING id",
                    Json.write(HEADER),
                    transaction.now(),
                    actor);
            sql.update(
                    "UPDATE batch SET name = ? WHERE id = ?",
                    Admission.name(batch, "recovered", transaction.now()),
                    batch);
        }
        long id = Trace.idOf(batch, ++position);
        String receivedOn = details.path("received_on")
                .asText(LocalDate.ofInstant(transaction.now(), ZoneOffset.UTC).toString());
        Document document = Document.fromContent(identity, content, Document.day(receivedOn));
        Money total = document.total();
        LocalDate due = document.dueDate();
        sql.update(
                """
                INSERT INTO document (id, batch_id, account, operation, reference, plain_reference, state, total_minor, currency, customer, subject, links, due_date, issue_date)
                VALUES (?, ?, ?, ?, ?, ?, 'waiting', ?, ?, ?, ?, ?, ?, ?)""",
                id,
                batch,
                identity.account(),
                identity.operation(),
                identity.reference(),
                identity.plainReference(),
                total == null ? null : total.minorUnits(),
                total == null ? null : total.currency(),
                Json.text(details.path("customer")),
                Json.text(details.path("subject")),
                Json.text(details.path("links")),
                due == null ? null : due.toString(),
                document.issueDate().toString());
        sql.update(
                "INSERT INTO document_source VALUES (?, ?, ?, ?)",
                id,
                receivedOn,
                content,
                SourceRow.toJson(List.of(new SourceRow(
                        position + 1, List.of(identity.account(), identity.operation(), identity.reference())))));
        transaction.count(batch, identity, State.WAITING, total, false, 1);
        return id;
    }

    private static Optional<Stored> stored(Transaction transaction, long id) {
        return transaction.sql().first(Stored.SELECT + "WHERE d.id = ? AND s.content IS NOT NULL", Stored::read, id);
    }

    /** The id under which result files know it. */
    private static long originOf(Transaction transaction, Entry entry) {
        return transaction.sql().number("SELECT COALESCE(recovered_from, id) FROM document WHERE id = ?", entry.id());
    }

    private static boolean isPersonsWord(Trace trace) {
        return trace.message().startsWith(Resolving.CONFIRMED);
    }

    private Event event(Transaction transaction, Trace trace) {
        return Event.act(
                isPersonsWord(trace) ? "resolved" : "recovered",
                transaction.now(),
                actor,
                "recovered as " + trace.status() + " from "
                        + (trace.document() == 0 ? "the provider" : "a result file"));
    }
}
