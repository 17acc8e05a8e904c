package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** What people, and a {@code send} that has waited long enough, do to documents. Each act is kept in the history. */
public final class Interventions {
    private static final int STEP = 2000;

    private final Ledger ledger;

    /** @param providerId the object that the person found; null to send the document again */
    public record Resolution(Identity identity, @Nullable String providerId) {}

    Interventions(Ledger ledger) {
        this.ledger = ledger;
    }

    /** Applies all of a person's decisions, or none if one is refused. */
    public List<Entry> resolve(List<Resolution> resolutions, String actor, Remit remit) {
        return ledger.write(transaction -> {
            ledger.database().serialiseAdmission(transaction.sql());
            return resolutions.stream()
                    .map(resolution -> resolve(transaction, resolution, actor, remit))
                    .toList();
        });
    }

    private static Entry resolve(Transaction transaction, Resolution resolution, String actor, Remit remit) {
        Identity identity = resolution.identity;
        String name = identity.account() + " " + Words.quote(identity.reference());
        Entry doubt = Documents.holderOf(transaction.sql(), identity)
                .map(Stored::entry)
                .filter(entry -> entry.state() == State.IN_DOUBT)
                .orElseThrow(() -> new Refusal(name + " is not in doubt"));
        String id = resolution.providerId;
        Change change;
        if (id == null) {
            if (requireNonNullElse(doubt.progress().endedAt(), Instant.EPOCH).isAfter(transaction.now())
                    && !Moments.isInFuture(
                            requireNonNullElse(doubt.progress().sentAt(), Instant.EPOCH), transaction.now())) {
                throw new Refusal(name + " may still be on its way from another node; try again after "
                        + doubt.progress().endedAt());
            }
            Batches.liftSpentStop(transaction.sql(), doubt.batchId());
            change = Change.lineUp(doubt)
                    .set("errand", remit.errand())
                    .set("tries", 0)
                    .set("unsure", false)
                    .set("sighted_ids", null)
                    .set("caveat", null)
                    .message("")
                    .because(Event.act("resent", transaction.now(), actor, "said that the provider does not have it"));
        } else {
            if (!id.matches("[\\p{Graph}]{1,200}")) {
                throw new Refusal(Words.quote(id) + " is not a provider's id");
            }
            if (identity.operation().endsWith(".create")) {
                Documents.ownerOf(transaction.sql(), identity.account(), identity.operation(), id)
                        .ifPresent(owner -> {
                            throw new Refusal("the id " + id + " already belongs to "
                                    + Words.quote(owner.identity().reference()));
                        });
            }
            change = Change.delivered(doubt, Remote.withId(id), "confirmed by " + actor)
                    .because(Event.act("resolved", transaction.now(), actor, "said that the provider has it as " + id));
        }
        if (!change.applyIn(transaction)) {
            throw new Refusal(name + " has just changed; look at its status again");
        }
        return doubt;
    }

    /** Lines up a batch's failed documents again. Each must win its identity anew, so a race still sends once. */
    public int replay(long batch, String actor, Remit remit) {
        ledger.change(transaction -> Batches.liftSpentStop(transaction.sql(), batch));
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
