package org.invoicerelay.ledger;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.internal.recovery.JournalLines;
import org.invoicerelay.ledger.internal.transaction.Store;
import org.invoicerelay.ledger.internal.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** Whose books each account's documents are in. */
public final class Bindings {
    private final Store store;
    private final Vouching vouching;

    Bindings(Store store, Vouching vouching) {
        this.vouching = vouching;
        this.store = store;
    }

    public String salt() {
        return store.read(db -> db.ledger.position().ledger());
    }

    public Map<String, Binding> all() {
        return store.read(db -> db.bindings.all());
    }

    public Optional<Binding> of(String account) {
        return store.read(db -> db.bindings.of(account));
    }

    /** Whether it was written by a release that bound no account, and has not been used since. */
    public boolean areAllMissing() {
        return store.read(db -> db.ledger.position().progress() == 0
                        && db.bindings.all().isEmpty())
                && vouching.objection().isEmpty()
                && !accountsInUse().isEmpty();
    }

    /** The accounts that have, or may have, something at a provider. */
    public Set<String> accountsInUse() {
        return store.read(
                db -> db.tallies.accountsWith(State.DELIVERED, State.DUPLICATE, State.IN_DOUBT, State.SENDING));
    }

    /** Each account joins any other that is bound just so, and otherwise gets books of its own. */
    public void bind(Map<String, Binding> accounts) {
        if (!accounts.isEmpty()) {
            store.changeSerialised(tx -> accounts.forEach(
                    (account, binding) -> bind(tx, account, binding, tx.bindings.booksIdOfTwin(account, binding))));
        }
    }

    /** The same company, behind a new key or at a new address. */
    public void update(String account, Binding binding, @Nullable String actor) {
        store.change(tx -> {
            bind(
                    tx,
                    account,
                    binding,
                    tx.bindings.booksIdOfTwin(account, binding).or(() -> tx.bindings.booksIdOf(account)));
            if (actor != null) {
                tx.act(actor, "confirmed a new key or address", account);
            }
        });
    }

    static void bind(Transaction tx, String account, Binding binding, Optional<String> booksId) {
        if (!tx.bindings.of(account).equals(Optional.of(binding))) {
            // They may be another company's.
            tx.codes.deleteOf(account);
        }
        tx.listener(JournalLines.class).bound(account, binding);
        tx.bindings.put(account, booksId.orElseGet(() -> UUID.randomUUID().toString()), binding, tx.now());
    }

    /** Pending documents of which the provider already has a part, such as a draft. */
    public List<Stored> halfMade(String account) {
        return store.read(db -> db.queue.begun(account)).stream()
                .filter(begun -> begun.entry().calls().made() != null)
                .toList();
    }

    /** The latest documents whose objects should still show at the provider as they were sent. */
    public List<Stored> samples(String account, int limit) {
        return store.read(db -> db.reports.lastCreated(account).stream()
                .filter(made -> db.identities.rowsNaming(made.entry()).stream()
                        .noneMatch(row -> List.of("update", "delete")
                                .contains(row.identity().verb())))
                .limit(limit)
                .toList());
    }
}
