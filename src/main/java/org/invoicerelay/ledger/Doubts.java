package org.invoicerelay.ledger;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.storage.DocumentTable;
import org.invoicerelay.ledger.internal.transaction.Change;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The documents in doubt, and what settling does with them. */
public final class Doubts {

    private final Store store;

    /** @param sure false if it is a person's word that the provider did not bear out */
    public record Owner(Identity identity, boolean sure) {}

    /** What stands against a doubt's absence, whatever a look-up shows later. See the schema. */
    public record Memory(
            Set<String> sightedIds,
            @Nullable String namedId,
            @Nullable String caveat) {}

    Doubts(Store store) {
        this.store = store;
    }

    /** All of an account's doubts that can be looked up. They are settled together, since they may look alike. */
    public List<Stored> toLookUp(String account) {
        return store.read(db -> db.queue.doubtsToLookUp(account));
    }

    public List<Entry> all(int limit) {
        return store.read(db -> db.queue.doubts(limit));
    }

    public long count() {
        return store.read(db -> db.queue.countDoubts());
    }

    /** Asks about every doubt again, as is done after each start. */
    public void lookAgain(Collection<String> accounts) {
        store.change(tx -> accounts.forEach(tx.queue::lookUpAtOnce));
    }

    /** The document, under any name for these books, that stands for an object. */
    public Optional<Owner> ownerOf(Identity doubt, String providerId) {
        return store.read(db -> db.identities
                .ownerOnBooks(doubt, providerId)
                .map(owner -> new Owner(
                        owner.identity(),
                        !db.documents.get(owner.id(), DocumentTable.UNCHECKED).orElseThrow())));
    }

    /** Whether another name for these books has a request open that would make an object just like this doubt's. */
    public boolean hasRival(Stored doubt) {
        Identity identity = doubt.entry().identity();
        return store.read(db -> db.bindings.namesOnBooksOf(identity.account()).stream()
                .skip(1)
                .flatMap(other -> db.queue.ofAccount(other, State.SENDING, State.IN_DOUBT).stream())
                .filter(open -> open.entry().identity().operation().equals(identity.operation()))
                .anyMatch(open ->
                        Objects.equals(open.entry().total(), doubt.entry().total())
                                && open.document().isForSameCustomer(doubt.document())));
    }

    public Memory memoryOf(Entry doubt) {
        return store.read(db -> db.queue.memoryOf(doubt.id()));
    }

    /** Delivers a doubt as the object that was found, unless another document has taken that object meanwhile. */
    public void adopt(Entry doubt, Remote found, Event lookUp, Lock lock) {
        settle(lock, tx -> {
            tx.serialiseAdmission();
            Identity identity = doubt.identity();
            if (!identity.creates()
                    || tx.identities.ownerOnBooks(identity, found.id()).isEmpty()) {
                Change.delivered(doubt, found, lookUp.message()).because(lookUp).applyIn(tx);
            }
        });
    }

    /** The call in doubt took effect, and its operation has more. */
    public void goOn(Entry doubt, CallState calls, Event lookUp, Lock lock) {
        settle(lock, Change.goOn(doubt, calls).because(lookUp)::applyIn);
    }

    /** The provider surely does not have it. The resend keeps its key, in case the first request is only late. */
    public void release(Entry doubt, Event lookUp, boolean attemptsLeft, Lock lock) {
        UserMessage gaveUp = UserMessage.of(
                "gave up after " + Words.count(doubt.progress().attempts(), "attempt") + ": ", lookUp.message());
        // An earlier step may have left a draft, which a failed document would not account for.
        Change change = attemptsLeft
                ? Change.lineUp(doubt).message(lookUp.message())
                : doubt.calls().made() == null
                        ? Change.to(doubt, State.FAILED).message(gaveUp)
                        : Change.giveUp(doubt, State.FAILED, gaveUp);
        settle(
                lock,
                change.set(DocumentTable.UNSURE, false)
                        .calls(attemptsLeft ? doubt.calls() : doubt.calls().with(null))
                        .because(lookUp)::applyIn);
    }

    public void keep(Entry doubt, Event lookUp, Memory memory, Instant nextLook, boolean needsPerson, Lock lock) {
        Change change = Change.of(doubt)
                .set(
                        DocumentTable.SIGHTED_IDS,
                        memory.sightedIds.isEmpty() ? null : List.copyOf(new TreeSet<>(memory.sightedIds)))
                .set(DocumentTable.CAVEAT, memory.caveat)
                .set(DocumentTable.DUE_AT, nextLook)
                .set(DocumentTable.LOOKS, doubt.progress().looks() + 1)
                .needsPerson(needsPerson);
        // The same finding is not written into the history again and again.
        if (!lookUp.message().text().equals(doubt.message().text())) {
            change.message(lookUp.message()).because(lookUp);
        } else if (needsPerson == doubt.progress().needsPerson()) {
            change.unseen();
        }
        settle(lock, change::applyIn);
    }

    private void settle(Lock lock, Consumer<Transaction> work) {
        store.change(tx -> {
            tx.verify(lock);
            work.accept(tx);
        });
    }
}
