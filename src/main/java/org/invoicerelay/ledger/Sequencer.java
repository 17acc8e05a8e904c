package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;

/** Decides what becomes of waiting documents: repeats of another submission, and rows with prerequisites. */
public final class Sequencer {
    private static final int STEP = 500;

    private final Ledger ledger;
    private final Objections objections;

    /** A provider's check of a document against an object that it names. */
    @FunctionalInterface
    public interface Objections {
        /** @param reply what the provider answered to {@code linked} */
        Optional<String> of(Document document, String column, Identity linked, JsonNode reply);
    }

    private record Waiter(Stored stored, List<Link> links) {}

    public Sequencer(Ledger ledger, Objections objections) {
        this.ledger = ledger;
        this.objections = objections;
    }

    /** Moves on every document that no longer has to wait, and says whether there was one. */
    public boolean advance() {
        ledger.withdrawals().enforce();
        new Handover(ledger, Remit.ofServe(List.of())).takeOverFromStopped();
        boolean advanced = false;
        for (long batch : ledger.read(sql -> sql.list("""
                SELECT DISTINCT t.batch_id FROM tally t JOIN batch b ON b.id = t.batch_id
                WHERE t.state IN ('waiting', 'echo') AND b.reader IS NULL ORDER BY 1""", row -> row.getLong(1)))) {
            List<Long> due = ledger.read(sql -> sql.list("""
                    SELECT d.id FROM document d LEFT JOIN document ahead ON ahead.id = d.waits_for
                    WHERE d.batch_id = ? AND d.state IN ('waiting', 'echo') AND (ahead.id IS NULL OR ahead.version <> d.waits_version)
                    ORDER BY d.id""", row -> row.getLong(1), batch));
            for (int from = 0; from < due.size(); from += STEP) {
                List<Long> step = due.subList(from, Math.min(due.size(), from + STEP));
                ledger.change(transaction -> {
                    ledger.database().serialiseAdmission(transaction.sql());
                    step.forEach(id -> waiter(transaction, id).ifPresent(waiter -> decide(transaction, waiter)));
                });
                advanced = true;
            }
        }
        return advanced;
    }

    private static Optional<Waiter> waiter(Transaction transaction, long id) {
        return transaction
                .sql()
                .first(
                        "SELECT " + Entry.COLUMNS
                                + ", s.content, s.received_on, d.links FROM document d JOIN document_source s ON s.id = d.id WHERE d.id = ? AND d.state IN ('waiting', 'echo')",
                        row -> {
                            String links = row.getString(Entry.NEXT + 2);
                            return new Waiter(
                                    Stored.read(row),
                                    links == null ? List.of() : List.of(Json.read(links, Link[].class)));
                        },
                        id);
    }

    private void decide(Transaction transaction, Waiter waiter) {
        Entry entry = waiter.stored.entry();
        Optional<Stored> rival =
                entry.holder() ? Optional.empty() : Documents.holderOf(transaction.sql(), entry.identity());
        Change change;
        if (rival.isPresent()) {
            change = follow(transaction, waiter, rival.get());
        } else if (entry.state() == State.ECHO) {
            change = Change.to(entry, State.FAILED)
                    .message("the copy that was in doubt was not delivered, and this one was never sent");
        } else {
            change = Corrections.of(transaction.sql(), waiter.stored)
                    .map(reason -> Withdrawals.withdraw(entry, reason, null, transaction.now()))
                    .or(() -> LookAlikes.obstacle(transaction.sql(), waiter.stored))
                    .orElseGet(() -> release(transaction, waiter));
        }
        change.applyIn(transaction);
    }

    private Change release(Transaction transaction, Waiter waiter) {
        Entry entry = waiter.stored.entry();
        if (!entry.holder()) {
            transaction
                    .sql()
                    .update("UPDATE document SET holder = 1 WHERE id = ? AND version = ?", entry.id(), entry.version());
        }
        return new Prerequisites(transaction, entry, waiter.stored.document(), objections).decide(waiter.links);
    }

    private static Change follow(Transaction transaction, Waiter waiter, Stored holder) {
        Entry entry = waiter.stored.entry();
        Entry first = holder.entry();
        String batch = Batches.nameOf(transaction.sql(), first.batchId());
        List<String> differences = holder.differences(waiter.stored.content());
        if (first.state() == State.DELIVERED) {
            return conflictWith(transaction.sql(), holder, differences, entry.id())
                    .map(conflict -> Change.to(entry, State.CONFLICT).message(conflict))
                    .orElseGet(() -> duplicate(
                            entry,
                            first,
                            holder.isOutline() && !holder.isErased() ? batch + ", which knows only its total" : batch));
        }
        if (entry.state() == State.WAITING
                && first.state() == State.IN_DOUBT
                && first.progress().needsPerson()) {
            String other = differences.isEmpty() ? "" : " (with other " + String.join(", ", differences) + ")";
            return waitFor(Change.to(entry, State.ECHO), first)
                    .message("not sent again: it is in doubt in " + batch + other + "; see status, then resolve");
        }
        return waitFor(Change.of(entry).unseen(), first);
    }

    /** Why a copy of a delivered document is no duplicate; empty if it is one. */
    static Optional<String> conflictWith(Sql sql, Stored holder, List<String> differences, long copy) {
        Entry first = holder.entry();
        Supplier<String> delivered = () -> "delivered in " + Batches.nameOf(sql, first.batchId());
        return Undoing.of(sql, first, copy)
                .map(undone -> delivered.get() + ", and since " + undone
                        + ("error".equals(first.receipt().providerStatus())
                                ? "; " + first.message()
                                : "; to send it anew, give it a new reference"))
                .or(() -> differences.isEmpty()
                        ? Optional.empty()
                        : Optional.of(delivered.get() + " with other content; these differ: "
                                + String.join(", ", differences)));
    }

    private static Change duplicate(Entry entry, Entry first, String batch) {
        Entry.Receipt receipt = first.receipt();
        return Change.to(entry, State.DUPLICATE)
                .message("already delivered in " + batch)
                .set("same_as", first.id())
                .set("provider_id", receipt.providerId())
                .set("provider_number", receipt.providerNumber())
                .set("url", receipt.url())
                .set("pdf_url", receipt.pdfUrl())
                .payment(receipt.paymentStatus(), receipt.providerStatus(), receipt.paidAt());
    }

    static Change waitFor(Change change, Entry ahead) {
        return change.set("waits_for", ahead.id()).set("waits_version", ahead.version());
    }
}
