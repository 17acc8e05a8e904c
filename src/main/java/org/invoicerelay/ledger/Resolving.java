package org.invoicerelay.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;

/** Applies a person's word on one doubt, or takes it back. */
final class Resolving {
    static final String CONFIRMED = "confirmed by ";
    private static final String TAKEN_BACK = "a person's word on it was taken back";

    private final Transaction transaction;
    private final Sql sql;
    private final Interventions.Resolution resolution;
    private final Identity identity;
    private final String actor;
    private final String name;

    Resolving(Transaction transaction, Interventions.Resolution resolution, String actor) {
        this.transaction = transaction;
        this.sql = transaction.sql();
        this.resolution = resolution;
        this.identity = resolution.identity();
        this.actor = actor;
        this.name = identity.account() + " " + Words.quote(identity.reference());
    }

    Entry apply(Remit remit) {
        Entry entry = resolution.word() == Interventions.Word.UNDO
                ? decided(sql, identity)
                        .orElseThrow(() -> new Refusal(name + " has no word of a person that can still be taken back"))
                : Documents.holderOf(sql, identity)
                        .map(Stored::entry)
                        .filter(holder -> holder.state() == State.IN_DOUBT)
                        .orElseThrow(() -> new Refusal(name + " is not in doubt"));
        Change change = switch (resolution.word()) {
            case DELIVERED -> delivered(entry, requireNonNull(resolution.providerId()), remit);
            case RESEND -> resend(entry, remit);
            case DROP -> drop(entry);
            case UNDO -> undo(entry);
        };
        if (!change.applyIn(transaction)) {
            throw new Refusal(name + " has just changed; look at its status again");
        }
        return entry;
    }

    /** The submission on which the last thing that happened was a person's word. */
    static Optional<Entry> decided(Sql sql, Identity identity) {
        return sql.first(
                Entry.SELECT + """
                WHERE d.reference = ? AND d.account = ? AND d.operation = ? AND d.state IN ('delivered', 'withdrawn', 'waiting', 'queued')
                AND (SELECT kind FROM history WHERE document_id = d.id ORDER BY version DESC LIMIT 1) IN ('resolved', 'dropped', 'resent') ORDER BY d.id DESC""", Entry::read, identity.reference(), identity.account(), identity.operation());
    }

    private Change delivered(Entry doubt, String id, Remit remit) {
        if (!id.matches("[\\p{Graph}]{1,200}")) {
            throw new Refusal(Words.quote(id) + " is not a provider's id");
        }
        if (identity.operation().endsWith(".create")) {
            Doubts.ownerOf(sql, identity, id).ifPresent(owner -> {
                String reference = owner.identity().reference();
                throw new Refusal("the id " + id + " already belongs to " + Words.quote(reference)
                        + (decided(sql, owner.identity()).isPresent()
                                ? ", by a person's word; if that was a slip, first run: resolve "
                                        + owner.identity().account() + " " + reference + " --undo"
                                : ""));
            });
        }
        if (resolution.goesOn() != null) {
            Batches.liftSpentStop(sql, doubt.batchId());
            return Change.goOn(doubt, resolution.goesOn())
                    .set("errand", remit.errand())
                    .because(act("continued", "said that the provider has it as " + id + ", which is not finished"));
        }
        Remote seen = resolution.seen();
        Instant now = transaction.now();
        return Change.delivered(
                        doubt,
                        requireNonNullElse(seen, Remote.withId(id)),
                        CONFIRMED + actor + (seen == null ? "; not checked at the provider" : ""))
                .set("unchecked", seen == null)
                .because(new Event(
                        "resolved",
                        now,
                        now,
                        actor,
                        null,
                        null,
                        (seen == null || seen.raw().isMissingNode())
                                ? null
                                : seen.raw().toString(),
                        "said that the provider has it as " + id));
    }

    private Change resend(Entry doubt, Remit remit) {
        refuseWhileOnItsWay(doubt);
        Batches.liftSpentStop(sql, doubt.batchId());
        return Change.lineUp(doubt)
                .set("errand", remit.errand())
                .set("resent", true)
                .set("tries", 0)
                .set("unsure", false)
                .set("sighted_ids", null)
                .set("caveat", null)
                .message("")
                .because(act("resent", "said that the provider does not have it"));
    }

    private Change drop(Entry doubt) {
        refuseWhileOnItsWay(doubt);
        copies("'waiting', 'echo'")
                .forEach(copy -> Withdrawals.recall(transaction, actor, "dropped by " + actor, "id = ?", copy.id()));
        return Change.to(doubt, State.WITHDRAWN)
                .set("unsure", false)
                .message("dropped by " + actor)
                .because(act("dropped", "said that the provider does not have it, and that it is not to be sent"));
    }

    private void refuseWhileOnItsWay(Entry doubt) {
        Instant over = requireNonNullElse(doubt.progress().endedAt(), Instant.EPOCH);
        if (over.isAfter(transaction.now())
                && !Moments.isInFuture(
                        requireNonNullElse(doubt.progress().sentAt(), Instant.EPOCH), transaction.now())) {
            throw new Refusal(name + " may still be on its way from another node; try again after " + over);
        }
    }

    private Change undo(Entry decided) {
        if (!decided.holder() && Documents.holderOf(sql, identity).isPresent()) {
            throw new Refusal(name + " has been submitted again since, so that cannot be taken back");
        }
        copies("'duplicate', 'conflict'").stream()
                .filter(copy -> decided.state() == State.DELIVERED)
                .forEach(copy -> withoutReceipt(Change.to(copy, State.ECHO))
                        .set("same_as", null)
                        .set("waits_for", null)
                        .message("not sent again: an earlier copy is in doubt")
                        .applyIn(transaction));
        if (decided.state() == State.DELIVERED && identity.ends()) {
            Payments.showOnTarget(transaction, decided, "open", "open");
        }
        return withoutReceipt(Change.to(decided, State.IN_DOUBT))
                .set("holder", 1)
                .set("unchecked", false)
                .set("errand", null)
                .set("caveat", TAKEN_BACK)
                .needsPerson(true)
                .message(TAKEN_BACK)
                .because(act("undone", "took back the last word on it"));
    }

    private static Change withoutReceipt(Change change) {
        Stream.of(
                        "provider_id",
                        "provider_number",
                        "url",
                        "pdf_url",
                        "receipt_version",
                        "payment_seen_at",
                        "newly_paid",
                        "mismatch")
                .forEach(column -> change.set(column, null));
        return change.payment(null, null, null);
    }

    private List<Entry> copies(String states) {
        return sql.list(
                Entry.SELECT + "WHERE d.reference = ? AND d.account = ? AND d.operation = ? AND d.state IN (" + states
                        + ")",
                Entry::read,
                identity.reference(),
                identity.account(),
                identity.operation());
    }

    private Event act(String kind, String message) {
        return Event.act(kind, transaction.now(), actor, message);
    }
}
