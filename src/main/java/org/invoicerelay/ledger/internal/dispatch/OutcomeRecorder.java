package org.invoicerelay.ledger.internal.dispatch;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Optional;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Outcome;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;

/** Records what became of an attempt. */
public final class OutcomeRecorder {
    private OutcomeRecorder() {}

    public static void record(Transaction tx, Entry claim, Outcome outcome) {
        if (!checked(tx, claim, outcome).applyIn(tx)) {
            tx.documents.byId(claim.id()).ifPresent(now -> recordLate(tx, now, claim, outcome));
        }
    }

    /** A credit note goes on only if its invoice, as just read, still has room for it. */
    private static Change checked(Transaction tx, Entry claim, Outcome outcome) {
        if (outcome instanceof Outcome.Advanced advanced && advanced.target() != null) {
            Optional<String> objection = new CreditRules(tx).objection(claim, advanced.target());
            if (objection.isPresent()) {
                return Change.giveUp(
                                claim,
                                State.INVALID,
                                UserMessage.of(objection.get() + " ("
                                        + claim.identity().reference() + " was not sent)"))
                        .because(advanced.attempt());
            }
        }
        return change(claim, outcome);
    }

    public static Change change(Entry claim, Outcome outcome) {
        Entry.Progress progress = claim.progress();
        if (outcome instanceof Outcome.Delivered delivered) {
            Event attempt = delivered.attempt();
            return Change.delivered(claim, delivered.remote(), attempt.message())
                    .because(attempt);
        } else if (outcome instanceof Outcome.Advanced advanced) {
            // A write has only so many attempts, however often its reads are made again.
            return Change.goOn(claim, advanced.calls())
                    .set(DocumentTable.TRIES, advanced.onlyRead() ? progress.tries() : 0)
                    .unseen()
                    .because(advanced.attempt());
        } else if (outcome instanceof Outcome.Prepared prepared) {
            Change change = Change.of(claim).calls(prepared.calls()).unseen();
            return prepared.creation() == null ? change : change.because(prepared.creation());
        } else if (outcome instanceof Outcome.Retry retry) {
            // Under its old key, a request that was refused would only be refused again.
            return Change.to(claim, State.QUEUED)
                    .calls(
                            retry.attempt().type() == Event.Kind.REJECTED
                                    ? claim.calls().with(null)
                                    : claim.calls())
                    .unseen()
                    .because(retry.attempt())
                    .message(retry.attempt().message())
                    .set(DocumentTable.DUE_AT, retry.dueAt())
                    .set(DocumentTable.TRIES, progress.tries() + (retry.counted() ? 1 : 0))
                    .set(DocumentTable.UNSURE, progress.unsure() || retry.unsure());
        } else if (outcome instanceof Outcome.DeadLetter dead) {
            return Change.giveUp(claim, dead.state(), UserMessage.of(dead.message()))
                    .because(dead.attempt())
                    .set(DocumentTable.ENDED_AT, dead.attempt().endedAt());
        } else if (outcome instanceof Outcome.InDoubt doubt) {
            UserMessage next = doubt.canBeLookedUp()
                    ? UserMessage.EMPTY
                    : UserMessage.of("; the provider cannot be asked, so check there and then ", Phrase.RESOLVE);
            return Change.to(claim, State.IN_DOUBT)
                    .because(doubt.attempt())
                    .message(doubt.attempt().message(), next)
                    .set(DocumentTable.ENDED_AT, doubt.attempt().endedAt())
                    .set(DocumentTable.TRIES, progress.tries() + (doubt.counted() ? 1 : 0))
                    .set(DocumentTable.LOOKS, 0)
                    .set(DocumentTable.NAMED_ID, doubt.namedId())
                    .set(DocumentTable.DUE_AT, doubt.canBeLookedUp() ? Instant.EPOCH : null)
                    .needsPerson(!doubt.canBeLookedUp());
        }
        return Change.to(claim, State.QUEUED).unseen().set(DocumentTable.ATTEMPTS, progress.attempts() - 1);
    }

    /** Another node took the account over and put the claim in doubt, but this one knows what happened. */
    private static void recordLate(Transaction tx, Entry now, Entry claim, Outcome outcome) {
        boolean sameDoubt = now.state() == State.IN_DOUBT
                && now.progress().attempts() == claim.progress().attempts();
        if (sameDoubt && !(outcome instanceof Outcome.DeadLetter || outcome instanceof Outcome.InDoubt)) {
            change(now, outcome).applyIn(tx);
        } else if (outcome instanceof Outcome.Delivered delivered) {
            String id = delivered.remote().id();
            if (!id.equals(requireNonNullElse(now.receipt().providerId(), ""))) {
                Change late = now.state() == State.QUEUED
                        ? Change.to(now, State.IN_DOUBT)
                                .set(DocumentTable.DUE_AT, Instant.EPOCH)
                                .needsPerson(true)
                        : Change.of(now);
                late.because(delivered.attempt())
                        .message("a late reply says that an earlier attempt created " + id)
                        .applyIn(tx);
            }
        }
    }
}
