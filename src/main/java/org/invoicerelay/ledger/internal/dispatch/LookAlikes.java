package org.invoicerelay.ledger.internal.dispatch;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Reason;
import org.invoicerelay.document.Spelling;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.storage.BatchTable;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** Finds a bill that another batch holds on the same books, for the same customer and total, under a reference spelt a little otherwise. */
public final class LookAlikes {
    private LookAlikes() {}

    /** Has the sequencer look at those of some new documents that may have one, and gives their ids. */
    public static Set<Long> holdBackSuspects(Transaction tx, List<DocumentTable.Addition> additions) {
        Set<Entry> all = new LinkedHashSet<>(tx.identities.withLookAlike(
                additions.get(0).id(), additions.get(additions.size() - 1).id()));
        for (DocumentTable.Addition one : additions) {
            Document document = one.submission().document();
            // The query knows only a reference's first meaning.
            if (document != null
                    && !Spelling.otherKeys(document.reference()).isEmpty()
                    && of(tx, document, Entry.batchOf(one.id())).isPresent()) {
                tx.documents.byId(one.id()).filter(Entry::holder).ifPresent(all::add);
            }
        }
        Set<Long> suspects = new HashSet<>();
        for (Entry suspect : all) {
            Change change = suspect.state() == State.WAITING ? Change.of(suspect) : Change.lineUp(suspect);
            change.holder(false).unseen().applyIn(tx);
            suspects.add(suspect.id());
        }
        return suspects;
    }

    /** @param batch the one that the document is in; 0 if it is in none yet */
    public static Optional<Entry> of(Tables db, Document document, long batch) {
        Identity identity = document.identity();
        Money total = document.total();
        if (total == null || !identity.creates()) {
            return Optional.empty();
        }
        return db.bindings.namesOnBooksOf(identity.account()).stream()
                .flatMap(account -> Stream.concat(
                                Stream.ofNullable(identity.plainReference()),
                                Spelling.otherKeys(identity.reference()).stream())
                        .flatMap(key ->
                                db.identities.lookAlikes(account, identity.operation(), key, total, batch).stream()))
                .filter(other -> !other.entry().identity().equals(identity)
                        && other.document().isForSameCustomer(document)
                        && !isAnotherNumber(document, other.document()))
                .map(Stored::entry)
                .findFirst();
    }

    /** A spreadsheet only ever drops closing zeros, so without dates a reference that has gained one is taken to be new. */
    private static boolean isAnotherNumber(Document newer, Document older) {
        if (!Spelling.differInClosingZeros(newer.reference(), older.reference())) {
            return false;
        }
        List<String> dates = Stream.of("issue_date", "due_date", "start_date")
                .filter(date -> newer.has(date) && older.has(date))
                .toList();
        return dates.isEmpty()
                ? newer.reference().length() >= older.reference().length()
                : dates.stream().anyMatch(date -> !Objects.equals(newer.text(date), older.text(date)));
    }

    public static UserMessage describe(Tables db, Entry other) {
        return UserMessage.of(
                "looks like " + other.identity().account() + " "
                        + Words.quote(other.identity().reference()) + ", which is ",
                Phrase.status(other.state().status()),
                " in " + db.batches.nameOf(other.batchId()) + " for the same customer and total");
    }

    public static boolean areAllowed(Tables db, Entry entry) {
        return db.batches.get(entry.batchId(), BatchTable.ALLOWS_LOOK_ALIKES).orElse(false);
    }

    /** What keeps a waiting document from being sent, if a look-alike does. */
    public static Optional<Change> obstacle(Tables db, Stored waiter) {
        Entry entry = waiter.entry();
        if (entry.holder() || areAllowed(db, entry)) {
            return Optional.empty();
        }
        return of(db, waiter.document(), entry.batchId())
                .map(other -> other.isUnderWay()
                        ? Change.of(entry)
                                .unseen()
                                .waitFor(other)
                                .message("waiting for its look-alike "
                                        + other.identity().reference())
                        : new Conflict(
                                        Reason.LOOK_ALIKE,
                                        UserMessage.of(
                                                describe(db, other),
                                                "; ",
                                                Phrase.ALLOW_LOOK_ALIKES.with(db.batches.nameOf(entry.batchId()))))
                                .of(entry));
    }
}
