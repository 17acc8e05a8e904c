package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.State;
import org.jspecify.annotations.Nullable;

/** One account's queue. Outcomes are recorded and the next intents written in one commit: that is the group commit. */
public final class Outbox {
    private final Ledger ledger;
    private final String account;
    private final ClaimRules rules;
    private int turn;

    public record Finished(Entry claim, Outcome outcome) {}

    Outbox(Ledger ledger, String account, ClaimRules rules) {
        this.rules = rules;
        this.ledger = ledger;
        this.account = account;
    }

    /** Records outcomes, then claims documents that are due. A claim that this returns is on disk. */
    public List<Stored> recordAndClaim(List<Finished> finished, int wanted, Remit remit, Lock lock) {
        return ledger.writeWithOthers(transaction -> {
            lock.verify(transaction.sql());
            finished.forEach(one -> record(transaction, one));
            return wanted == 0 ? List.of() : claim(transaction, wanted, remit);
        });
    }

    /** What was learnt from a provider is recorded even by a node that has lost the account meanwhile. */
    public void record(List<Finished> finished) {
        ledger.change(transaction -> finished.forEach(one -> record(transaction, one)));
    }

    public int recover(Lock lock, Function<Stored, Outcome> outcomeOfAbandoned) {
        return recover(lock, outcomeOfAbandoned, null);
    }

    /**
     * Turns into doubts whatever an earlier owner of the account left claimed, and says how many that was.
     *
     * @param caveat why a look-up that sees nothing will prove nothing; null if it will
     */
    public int recover(Lock lock, Function<Stored, Outcome> outcomeOfAbandoned, @Nullable String caveat) {
        if (ledger.read(sql -> sql.number(
                                "SELECT 1 FROM tally WHERE state = 'sending' AND account = ? LIMIT 1", account))
                        == 0
                && !ledger.isShared()) {
            return 0;
        }
        return ledger.write(transaction -> {
            lock.verify(transaction.sql());
            int recovered = 0;
            for (long batch : transaction
                    .sql()
                    .list(
                            "SELECT DISTINCT batch_id FROM tally WHERE state = 'sending' AND account = ?",
                            row -> row.getLong(1),
                            account)) {
                for (Stored claim : transaction
                        .sql()
                        .list(
                                Stored.SELECT + "WHERE d.batch_id = ? AND d.state = 'sending' AND d.account = ?",
                                Stored::read,
                                batch,
                                account)) {
                    record(transaction, new Finished(claim.entry(), outcomeOfAbandoned.apply(claim)));
                    if (caveat != null) {
                        transaction
                                .sql()
                                .update(
                                        "UPDATE document SET caveat = ? WHERE id = ? AND state = 'in_doubt'",
                                        caveat,
                                        claim.entry().id());
                    }
                    recovered++;
                }
            }
            return recovered;
        });
    }

    /** Batches take turns, so that a small one does not wait behind a million invoices. */
    private List<Stored> claim(Transaction transaction, int wanted, Remit remit) {
        Sql sql = transaction.sql();
        List<Long> batches = remit.batchesWhere(sql, "t.state = 'queued' AND t.account = ?", account);
        if (rules.isInOrder()) {
            return batches.isEmpty() ? List.of() : claimInOrder(transaction, batches.get(0), remit);
        }
        Collections.rotate(batches, -turn++);
        List<Stored> claims = new ArrayList<>();
        for (int i = 0; i < batches.size() && claims.size() < wanted; i++) {
            claims.addAll(claim(transaction, batches.get(i), remit.ofDocument(), wanted - claims.size()));
        }
        return claims;
    }

    private List<Stored> claimInOrder(Transaction transaction, long batch, Remit remit) {
        Predicate<String> any = condition -> transaction
                        .sql()
                        .number(
                                "SELECT 1 FROM document d WHERE d.batch_id = ? AND d.account = ? AND " + condition
                                        + remit.ofDocument() + " LIMIT 1",
                                batch,
                                account)
                == 1;
        if (Stream.of(
                        "d.state = 'sending'",
                        "d.state = 'in_doubt' AND d.needs_person = 0",
                        "d.state = 'waiting' AND d.holder = 1 AND d.attempts > 0")
                .anyMatch(any)) {
            return List.of();
        }
        // Only a retry has a time.
        return claim(
                transaction,
                batch,
                remit.ofDocument() + (any.test("d.state = 'queued' AND d.due_at > 0") ? " AND d.due_at > 0" : ""),
                1);
    }

    private List<Stored> claim(Transaction transaction, long batch, String condition, int wanted) {
        Sql sql = transaction.sql();
        Instant now = transaction.now();
        List<Stored> claims = new ArrayList<>();
        for (Stored due : sql.list(
                Stored.SELECT + "WHERE d.batch_id = ? AND d.state = 'queued' AND d.account = ? AND d.due_at <= ?"
                        + condition
                        + " AND (SELECT 1 FROM recall r WHERE r.document_id = d.id LIMIT 1) IS NULL ORDER BY d.due_at, d.id LIMIT ?"
                        + ledger.database().skipLocked(),
                Stored::read,
                batch,
                account,
                now,
                wanted)) {
            Entry entry = due.entry();
            Optional<Outcome.InDoubt> doubt =
                    entry.progress().unsure() ? rules.objectionToRepeat(entry, now) : Optional.empty();
            if (doubt.isPresent()) {
                change(entry, doubt.get()).applyIn(transaction);
                continue;
            }
            Entry claimed = entry.claimed(now, rules.prepare(due, now));
            if (Change.to(entry, State.SENDING)
                    .set("attempts", claimed.progress().attempts())
                    .set("sent_at", now)
                    .calls(claimed.calls())
                    .unseen()
                    .applyIn(transaction)) {
                claims.add(new Stored(claimed, due.content(), due.receivedOn()));
            }
        }
        claims.forEach(claim -> transaction.journal().add(Journal.claim(sql, claim)));
        return claims;
    }

    private static void record(Transaction transaction, Finished finished) {
        if (!change(finished.claim, finished.outcome).applyIn(transaction)) {
            transaction.entry(finished.claim.id()).ifPresent(now -> recordLate(transaction, now, finished));
        }
    }

    private static Change change(Entry claim, Outcome outcome) {
        Entry.Progress progress = claim.progress();
        if (outcome instanceof Outcome.Delivered delivered) {
            return Change.delivered(
                            claim, delivered.remote(), delivered.attempt().message())
                    .because(delivered.attempt());
        } else if (outcome instanceof Outcome.Advanced advanced) {
            return Change.goOn(claim, advanced.calls()).unseen().because(advanced.attempt());
        } else if (outcome instanceof Outcome.Retry retry) {
            return Change.to(claim, State.QUEUED)
                    .unseen()
                    .because(retry.attempt())
                    .message(retry.attempt().message())
                    .set("due_at", retry.dueAt())
                    .set("tries", progress.tries() + (retry.counted() ? 1 : 0))
                    .set("unsure", progress.unsure() || retry.unsure());
        } else if (outcome instanceof Outcome.DeadLetter dead) {
            return Change.giveUp(claim, dead.state(), dead.message())
                    .because(dead.attempt())
                    .set("ended_at", dead.attempt().endedAt());
        } else if (outcome instanceof Outcome.InDoubt doubt) {
            String next =
                    doubt.canBeLookedUp() ? "" : "; the provider cannot be asked, so check there and then resolve";
            return Change.to(claim, State.IN_DOUBT)
                    .because(doubt.attempt())
                    .message(doubt.attempt().message() + next)
                    .set("ended_at", doubt.attempt().endedAt())
                    .set("tries", progress.tries() + (doubt.counted() ? 1 : 0))
                    .set("looks", 0)
                    .set("named_id", doubt.namedId())
                    .set("due_at", doubt.canBeLookedUp() ? 0L : null)
                    .needsPerson(!doubt.canBeLookedUp());
        }
        return Change.to(claim, State.QUEUED).unseen().set("attempts", progress.attempts() - 1);
    }

    /** Another node took the account over and put the claim in doubt, but this one knows what happened. */
    private static void recordLate(Transaction transaction, Entry now, Finished finished) {
        boolean sameDoubt = now.state() == State.IN_DOUBT
                && now.progress().attempts() == finished.claim.progress().attempts();
        Outcome outcome = finished.outcome;
        if (sameDoubt
                && (outcome instanceof Outcome.Delivered
                        || outcome instanceof Outcome.Advanced
                        || outcome instanceof Outcome.Retry
                        || outcome instanceof Outcome.Withdrawn)) {
            change(now, outcome).applyIn(transaction);
        } else if (outcome instanceof Outcome.Delivered delivered
                && !delivered
                        .remote()
                        .id()
                        .equals(requireNonNullElse(now.receipt().providerId(), ""))) {
            Change late = now.state() == State.QUEUED
                    ? Change.to(now, State.IN_DOUBT).set("due_at", 0L).needsPerson(true)
                    : Change.of(now);
            late.because(delivered.attempt())
                    .message("a late reply says that an earlier attempt created "
                            + delivered.remote().id())
                    .applyIn(transaction);
        }
    }
}
