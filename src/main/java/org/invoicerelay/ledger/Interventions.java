package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.jspecify.annotations.Nullable;

/** What people, and a {@code send} that has waited long enough, do to documents. Each act is kept in the history. */
public final class Interventions {
    private static final int STEP = 2000;

    private final Ledger ledger;

    public enum Word {
        DELIVERED,
        RESEND,
        DROP,
        UNDO
    }

    /**
     * A person's word on one document.
     *
     * @param providerId the object that the person found
     * @param seen that object as the provider shows it, if it bears the word out
     * @param goesOn the calls that must follow, if that object is not finished
     */
    public record Resolution(
            Identity identity,
            Word word,
            @Nullable String providerId,
            @Nullable Remote seen,
            @Nullable CallState goesOn) {
        public Resolution(Identity identity, Word word, @Nullable String providerId, @Nullable Remote seen) {
            this(identity, word, providerId, seen, null);
        }

        /** @param providerId null to send the document again */
        public Resolution(Identity identity, @Nullable String providerId) {
            this(identity, providerId == null ? Word.RESEND : Word.DELIVERED, providerId, null);
        }

        public static Resolution of(Identity identity, Word word) {
            return new Resolution(identity, word, null, null);
        }
    }

    Interventions(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Applies all of a person's decisions, or none if one is refused. */
    public List<Entry> resolve(List<Resolution> resolutions, String actor, Remit remit) {
        List<Entry> resolved = ledger.write(transaction -> {
            ledger.database().serialiseAdmission(transaction.sql());
            return resolutions.stream()
                    .map(resolution -> new Resolving(transaction, resolution, actor).apply(remit))
                    .toList();
        });
        ledger.withdrawals().enforce();
        return resolved;
    }

    /** What a resolve command sent again, and did not live to report. */
    public List<Entry> leftByInterruptedResolves() {
        Attendance attendance = new Attendance(ledger);
        return ledger
                .read(sql -> sql.list("SELECT DISTINCT errand FROM document WHERE errand < 0", row -> row.getLong(1)))
                .stream()
                .filter(errand -> !attendance.isRunning(errand))
                .flatMap(errand ->
                        ledger
                                .read(sql -> sql.list(
                                        Entry.SELECT + "WHERE d.errand = ? ORDER BY d.id", Entry::read, errand))
                                .stream())
                .toList();
    }

    public void carryOn(List<Entry> documents, Remit remit) {
        ledger.change(transaction -> documents.forEach(entry ->
                transaction.sql().update("UPDATE document SET errand = ? WHERE id = ?", remit.errand(), entry.id())));
    }

    /** Whether a person has had this document sent again before. */
    public boolean wasResent(Entry doubt) {
        return ledger.read(sql -> sql.number("SELECT resent FROM document WHERE id = ?", doubt.id())) == 1;
    }

    /** Lines up a batch's failed documents again. Each must win its identity anew, so a race still sends once. */
    public int replay(long batch, String actor, Remit remit) {
        ledger.change(transaction -> {
            Batches.liftSpentStop(transaction.sql(), batch);
            transaction.act(actor, "replayed", Batches.nameOf(transaction.sql(), batch));
        });
        return changeAll(
                Entry.SELECT + "WHERE d.batch_id = ? AND d.state = 'failed' AND d.id > ? ORDER BY d.id LIMIT " + STEP,
                batch,
                (entry, now) -> Optional.of(Change.lineUp(entry)
                        .set("tries", 0)
                        .set("errand", remit.errand())
                        .message("")
                        .because(Event.act("replayed", now, actor, "lined up again"))));
    }

    /** Takes a person's word that a batch's look-alikes are bills of their own, and lines them up. */
    public int allowLookAlikes(Batch batch, String actor, Remit remit) {
        ledger.change(transaction -> {
            Batches.liftSpentStop(transaction.sql(), batch.id());
            transaction.sql().update("UPDATE batch SET allows_look_alikes = 1 WHERE id = ?", batch.id());
            transaction
                    .sql()
                    .update(
                            "UPDATE document SET waits_for = NULL WHERE batch_id = ? AND state = 'waiting'",
                            batch.id());
            transaction.act(actor, "allowed look-alikes", batch.name());
        });
        return changeAll(
                Entry.SELECT + "WHERE d.batch_id = ? AND d.state = 'conflict' AND d.message LIKE '" + LookAlikes.OPENING
                        + "%' AND d.id > ? ORDER BY d.id LIMIT " + STEP,
                batch.id(),
                (entry, now) -> Optional.of(Change.lineUp(entry)
                        .set("errand", remit.errand())
                        .message("")
                        .because(Event.act("replayed", now, actor, "said that it is a bill of its own"))));
    }

    /** Ends a batch's wait for one account: what is unsent fails, and doubts are left to a later look-up or a person. */
    public void giveUp(long batch, Remit remit, String account, String cause) {
        changeAll(
                Entry.SELECT
                        + "WHERE d.batch_id = ? AND d.state IN ('waiting', 'queued', 'in_doubt')" + remit.ofDocument()
                        + " AND d.id > ? ORDER BY d.id LIMIT "
                        + STEP,
                batch,
                (entry, now) -> {
                    if (!entry.identity().account().equals(account)) {
                        return Optional.empty();
                    } else if (entry.state() == State.IN_DOUBT) {
                        return entry.progress().needsPerson()
                                ? Optional.empty()
                                : Optional.of(Change.of(entry).needsPerson(true));
                    }
                    // A repeat of a document that the provider may have must not be called failed.
                    Optional<Entry> first = entry.holder()
                            ? Optional.empty()
                            : ledger.documents().holderOf(entry.identity()).map(Stored::entry);
                    if (first.isPresent()
                            && first.get().state() != State.QUEUED
                            && first.get().state() != State.WAITING) {
                        return first.get().state() == State.DELIVERED
                                ? Optional.empty()
                                : Optional.of(Change.to(entry, State.ECHO)
                                        .set("waits_for", null)
                                        .message("not sent again: an earlier copy is in doubt; " + cause));
                    }
                    return Optional.of(Change.giveUp(entry, State.FAILED, cause));
                });
    }

    /** Its command has seen it to its end. */
    public void endErrand(Remit remit) {
        if (remit.errand() != null) {
            ledger.change(transaction -> transaction
                    .sql()
                    .update(
                            "UPDATE document SET errand = NULL WHERE errand = ? AND state NOT IN ('waiting', 'queued', 'sending')",
                            remit.errand()));
        }
    }

    private int changeAll(String query, long batch, BiFunction<Entry, Instant, Optional<Change>> change) {
        int changed = 0;
        List<Entry> step = ledger.read(sql -> sql.list(query, Entry::read, batch, 0L));
        while (!step.isEmpty()) {
            List<Change> changes = step.stream()
                    .flatMap(entry -> change.apply(entry, ledger.now()).stream())
                    .toList();
            if (!changes.isEmpty()) {
                changed += ledger.write(transaction -> changes.stream()
                        .mapToInt(one -> one.applyIn(transaction) ? 1 : 0)
                        .sum());
            }
            long after = step.get(step.size() - 1).id();
            step = ledger.read(sql -> sql.list(query, Entry::read, batch, after));
        }
        return changed;
    }
}
