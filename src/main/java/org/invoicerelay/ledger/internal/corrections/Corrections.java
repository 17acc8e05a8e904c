package org.invoicerelay.ledger.internal.corrections;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.IdentityQueries;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** Recognises a newer, different copy of a document for the same customer. Such a copy replaces one that is not yet sent. */
public record Corrections(Transaction tx) {
    /** Recalls the unfinished documents that these new ones correct. */
    public void recallCorrectedBy(long firstDocument, long lastDocument) {
        for (Entry entry : tx.identities.withUnfinishedCopy(firstDocument, lastDocument)) {
            List<IdentityQueries.Copy> copies = tx.identities.copies(entry.identity());
            IdentityQueries.Copy newer = copies.stream()
                    .filter(copy -> copy.entry().id() == entry.id())
                    .findFirst()
                    .orElseThrow();
            copies.stream()
                    .filter(older -> older.entry().batchId() < entry.batchId()
                            && older.entry().state().isUnfinished())
                    .filter(older -> isForSameCustomer(newer, older) && differ(newer, older))
                    .forEach(older ->
                            tx.recalls.insert(DocumentTable.ID.is(older.entry().id()), entry.id(), null, ""));
        }
    }

    /** The withdrawal of a document that is queued again and is out of date; empty if it is not. */
    public Optional<Change> withdrawalIfOutdated(Stored stored) {
        Entry entry = stored.entry();
        Optional<String> reason = stored.isOutline()
                ? Optional.of("its content was " + (stored.isErased() ? "erased" : "lost with the ledger")
                        + "; submit it again")
                : inConsole(entry.id());
        IdentityQueries.Copy own = new IdentityQueries.Copy(entry, stored.content());
        return reason.map(why -> Change.withdraw(entry, why, null, tx.now()))
                .or(() -> tx.identities.laterCopies(entry).stream()
                        .filter(newer -> isForSameCustomer(newer, own))
                        .findFirst()
                        .filter(newest -> differ(newest, own))
                        .map(newest -> replacement(entry, newest.entry().id())));
    }

    /** Marks a dead letter as corrected by a new batch, or refuses that batch: two corrections could be two bills. */
    public void note(long document, @Nullable String actor, String batch) {
        Entry entry = tx.documents.byId(document).orElseThrow();
        inConsole(document).ifPresent(earlier -> {
            throw new Refusal("It was already " + earlier + ".");
        });
        String note = "submitted again as " + batch;
        Change change = entry.state() == State.FAILED
                ? Change.to(entry, State.WITHDRAWN).message("corrected and " + note)
                : Change.of(entry)
                        .set(DocumentTable.ATTENTION, entry.attention() == null ? null : Attention.Status.CORRECTED)
                        .unseen();
        change.because(Event.act(Event.Kind.CORRECTED, tx.now(), actor, note));
        if (!entry.state().isUnsent() || !change.applyIn(tx)) {
            throw new Refusal("It has just changed; look at its status again.");
        }
    }

    /** A correction in the console may have another reference, so only the history knows of it. */
    private Optional<String> inConsole(long document) {
        return tx.history.messageOf(document, Event.Kind.CORRECTED).map(message -> "corrected and " + message);
    }

    /** Withdraws a copy for a newer one. Two systems may use one number, so that is silent only if both name the same customer. */
    public Change replacement(Entry older, long newer) {
        String message = "replaced by a newer copy in " + tx.batches.nameOf(Entry.batchOf(newer));
        if (older.mayHaveActed()) {
            // It becomes a doubt.
            return Change.withdraw(older, message, null, tx.now());
        } else if (older.total() == null || !older.identity().creates() || areForOneCustomer(older, newer)) {
            return Change.withdraw(older, message, null, tx.now()).reason(Reason.REPLACED);
        }
        return Change.withdraw(
                        older,
                        message
                                + ", but nothing shows that the two are for one customer; if this is another invoice, submit it under a new reference",
                        null,
                        tx.now())
                .reason(Reason.REPLACED)
                .set(DocumentTable.REPLACED_IN, Entry.batchOf(newer))
                .set(DocumentTable.ATTENTION, Attention.Status.OPEN);
    }

    private boolean areForOneCustomer(Entry older, long newer) {
        // An invalid copy has no content, and was matched by the name in its row.
        return tx.documents
                .stored(newer)
                .map(copy -> copy.document()
                        .namesSameCustomer(
                                tx.documents.stored(older.id()).orElseThrow().document()))
                .orElse(older.customer() != null);
    }

    /** A correction with a slip in it still says that the older copy is wrong. */
    private static boolean differ(IdentityQueries.Copy newer, IdentityQueries.Copy older) {
        return newer.content() == null
                || older.content() == null
                || !Document.differences(older.content(), newer.content()).isEmpty();
    }

    private static boolean isForSameCustomer(IdentityQueries.Copy newer, IdentityQueries.Copy older) {
        Identity identity = newer.entry().identity();
        return (newer.content() == null || older.content() == null)
                ? nameInRows(newer).equalsIgnoreCase(nameInRows(older))
                : Document.fromContent(identity, newer.content(), LocalDate.EPOCH)
                        .isForSameCustomer(Document.fromContent(identity, older.content(), LocalDate.EPOCH));
    }

    private static String nameInRows(IdentityQueries.Copy copy) {
        String content = copy.content();
        return requireNonNullElse(
                content == null || !KeptDetails.mayBeIn(content)
                        ? copy.entry().customer()
                        : Document.fromContent(copy.entry().identity(), content, LocalDate.EPOCH)
                                .customer(),
                "");
    }
}
