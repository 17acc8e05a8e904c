package org.invoicerelay.ledger.internal.corrections;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** Applies a person's decision on one doubt, or takes it back. */
public record DoubtDecision(Transaction tx, Interventions.Resolution resolution, String actor) {
    private static final String TAKEN_BACK = "the decision on it was taken back";

    public Entry apply(Remit remit) {
        Identity identity = resolution.identity();
        Entry entry = resolution.word() == Interventions.Word.UNDO
                ? reversible(tx, identity).orElseThrow(() -> refusal("has no decision that can still be undone"))
                : tx.identities
                        .holderOf(identity)
                        .map(Stored::entry)
                        .filter(holder -> holder.state() == State.IN_DOUBT)
                        .orElseThrow(() -> refusal("is not in doubt"));
        Change change = switch (resolution.word()) {
            case DELIVERED -> delivered(entry, requireNonNull(resolution.providerId()), remit);
            case RESEND -> resend(entry, remit);
            case DROP -> drop(entry);
            case UNDO -> undo(entry);
        };
        if (!change.applyIn(tx)) {
            throw refusal("has just changed; look at its status again");
        }
        return entry;
    }

    /** The submission on which the last thing that happened was a person's decision. */
    public static Optional<Entry> reversible(Tables db, Identity identity) {
        return copies(db, identity, State.DELIVERED, State.WITHDRAWN, State.WAITING, State.QUEUED)
                .filter(entry ->
                        db.history.endsWith(entry.id(), Event.Kind.RESOLVED, Event.Kind.DROPPED, Event.Kind.RESENT))
                .max(Comparator.comparingLong(Entry::id));
    }

    private Change delivered(Entry doubt, String id, Remit remit) {
        if (!id.matches("[\\p{Graph}]{1,200}")) {
            throw new Refusal(Words.quote(id) + " is not a provider's id");
        }
        if (doubt.identity().creates()) {
            tx.identities
                    .ownerOnBooks(doubt.identity(), id)
                    .map(Entry::identity)
                    .ifPresent(owner -> {
                        UserMessage slip = UserMessage.of(
                                ", by a person's decision; if that was a mistake, ",
                                Phrase.UNDO_FIRST.with(owner.account(), owner.reference()));
                        throw new Refusal(UserMessage.of(
                                "the id " + id + " already belongs to " + Words.quote(owner.reference()),
                                reversible(tx, owner).isPresent() ? slip : ""));
                    });
        }
        if (resolution.goesOn() != null) {
            tx.batches.liftSpentStop(doubt.batchId());
            return Change.goOn(doubt, resolution.goesOn())
                    .set(DocumentTable.ERRAND, remit.errand())
                    .because(act(
                            Event.Kind.CONTINUED,
                            "said that the provider has it as " + id + ", which is not finished"));
        }
        Remote seen = resolution.seen();
        String reply =
                (seen == null || seen.raw().isMissingNode()) ? null : seen.raw().toString();
        UserMessage message =
                UserMessage.of("confirmed by ", actor, seen == null ? "; not checked at the provider" : "");
        UserMessage said = UserMessage.of("said that the provider has it as ", id);
        return Change.delivered(doubt, requireNonNullElse(seen, Remote.withId(id)), message)
                .reason(Reason.CONFIRMED)
                .set(DocumentTable.UNCHECKED, seen == null)
                .because(new Event(Event.Kind.RESOLVED, tx.now(), tx.now(), actor, null, null, reply, said));
    }

    private Change resend(Entry doubt, Remit remit) {
        refuseWhileOnItsWay(doubt.progress());
        tx.batches.liftSpentStop(doubt.batchId());
        return Change.lineUp(doubt)
                .set(DocumentTable.ERRAND, remit.errand())
                // Under the old key, the provider would only repeat its reply about something that has since been
                // deleted.
                .calls(doubt.calls().with(null))
                .set(DocumentTable.RESENT, true)
                .set(DocumentTable.TRIES, 0)
                .set(DocumentTable.UNSURE, false)
                .clear(DocumentTable.SIGHTED_IDS, DocumentTable.CAVEAT)
                .message("")
                .because(act(
                        Event.Kind.RESENT,
                        doubt.calls().made() == null
                                ? "said that the provider does not have it"
                                : "had its remaining steps sent"));
    }

    private Change drop(Entry doubt) {
        refuseWhileOnItsWay(doubt.progress());
        copies(tx, doubt.identity(), State.WAITING, State.ECHO)
                .forEach(copy -> tx.recall(DocumentTable.ID.is(copy.id()), actor, "dropped by " + actor));
        return Change.to(doubt, State.WITHDRAWN)
                .set(DocumentTable.UNSURE, false)
                .message("dropped by " + actor)
                .because(act(
                        Event.Kind.DROPPED, "said that the provider does not have it, and that it is not to be sent"));
    }

    private void refuseWhileOnItsWay(Entry.Progress progress) {
        Instant over = requireNonNullElse(progress.endedAt(), Instant.EPOCH);
        if (over.isAfter(tx.now())
                && !Moments.isInFuture(requireNonNullElse(progress.sentAt(), Instant.EPOCH), tx.now())) {
            throw refusal("may still be on its way from another node; try again after " + over);
        }
    }

    private Change undo(Entry decided) {
        Identity identity = decided.identity();
        if (!decided.holder() && tx.identities.holderOf(identity).isPresent()) {
            throw refusal("has been submitted again since, so that cannot be taken back");
        }
        if (decided.state() == State.DELIVERED) {
            copies(tx, identity, State.DUPLICATE, State.CONFLICT)
                    .forEach(copy -> withoutReceipt(Change.to(copy, State.ECHO))
                            .clear(DocumentTable.SAME_AS, DocumentTable.WAITS_FOR)
                            .message("not sent again: an earlier copy is in doubt")
                            .applyIn(tx));
        }
        return withoutReceipt(Change.to(decided, State.IN_DOUBT))
                .holder(true)
                .set(DocumentTable.UNCHECKED, false)
                .clear(DocumentTable.ERRAND)
                .set(DocumentTable.CAVEAT, TAKEN_BACK)
                .needsPerson(true)
                .message(TAKEN_BACK)
                .because(act(Event.Kind.UNDONE, "took back the last decision on it"));
    }

    private static Change withoutReceipt(Change change) {
        return change.receipt(Entry.Receipt.NONE)
                .clear(
                        DocumentTable.RECEIPT_VERSION,
                        DocumentTable.PAYMENT_SEEN_AT,
                        DocumentTable.NEWLY_PAID,
                        DocumentTable.MISMATCH);
    }

    private static Stream<Entry> copies(Tables db, Identity identity, State... states) {
        return db.identities.submissions(identity).stream()
                .filter(copy -> List.of(states).contains(copy.state()));
    }

    private Event act(Event.Kind kind, String message) {
        return Event.act(kind, tx.now(), actor, message);
    }

    private Refusal refusal(String why) {
        Identity identity = resolution.identity();
        return new Refusal(identity.account() + " " + Words.quote(identity.reference()) + " " + why);
    }
}
