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
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The documents in doubt, and what settling does with them. */
public final class Doubts {
    private static final String IN_DOUBT = "WHERE d.state = 'in_doubt' ";

    private final Ledger ledger;

    /** @param sure false if it is a person's word that the provider did not bear out */
    public record Owner(Identity identity, boolean sure) {}

    /** What stands against a doubt's absence, whatever a look-up shows later. See the schema. */
    public record Memory(
            Set<String> sightedIds,
            @Nullable String namedId,
            @Nullable String caveat) {}

    Doubts(Ledger ledger) {
        this.ledger = ledger;
    }

    /** All of an account's doubts that can be looked up. They are settled together, since they may look alike. */
    public List<Stored> toLookUp(String account) {
        return ledger.read(sql -> sql.list(
                Stored.SELECT + IN_DOUBT + "AND d.account = ? AND d.due_at IS NOT NULL ORDER BY d.id",
                Stored::read,
                account));
    }

    public List<Entry> all(int limit) {
        return ledger.read(sql -> sql.list(
                Entry.SELECT + IN_DOUBT + "AND d.account NOT LIKE '%~%' ORDER BY d.account, d.id LIMIT ?",
                Entry::read,
                limit));
    }

    public long count() {
        return ledger.read(
                sql -> sql.number("SELECT count(*) FROM document d " + IN_DOUBT + "AND d.account NOT LIKE '%~%'"));
    }

    /** Asks about every doubt again, as is done after each start. */
    public void lookAgain(Collection<String> accounts) {
        ledger.change(transaction -> accounts.forEach(account -> transaction
                .sql()
                .update(
                        "UPDATE document SET due_at = 0 WHERE state = 'in_doubt' AND account = ? AND due_at IS NOT NULL",
                        account)));
    }

    /** The document, under any name for these books, that stands for an object. */
    public Optional<Owner> ownerOf(Identity doubt, String providerId) {
        return ledger.read(sql -> ownerOf(sql, doubt, providerId));
    }

    static Optional<Owner> ownerOf(Sql sql, Identity doubt, String providerId) {
        return Bindings.namesOnBooksOf(sql, doubt.account()).stream()
                .flatMap(account -> Documents.ownerOf(sql, account, doubt.operation(), providerId).stream())
                .map(owner -> new Owner(
                        owner.identity(), sql.number("SELECT unchecked FROM document WHERE id = ?", owner.id()) == 0))
                .findFirst();
    }

    /** Whether another name for these books has a request open that would make an object just like this doubt's. */
    public boolean hasRival(Stored doubt) {
        Entry entry = doubt.entry();
        return ledger.read(sql -> Bindings.namesOnBooksOf(sql, entry.identity().account()).stream()
                .skip(1)
                .flatMap(other -> sql
                        .list(
                                Stored.SELECT
                                        + "WHERE d.batch_id IN (SELECT batch_id FROM tally WHERE account = ? AND state IN ('sending', 'in_doubt'))"
                                        + " AND d.state IN ('sending', 'in_doubt') AND d.account = ? AND d.operation = ?",
                                Stored::read,
                                other,
                                other,
                                entry.identity().operation())
                        .stream())
                .anyMatch(open -> Objects.equals(open.entry().total(), entry.total())
                        && open.document().isForSameCustomer(doubt.document())));
    }

    public Memory memoryOf(Entry doubt) {
        return ledger.read(sql -> sql.first(
                        "SELECT sighted_ids, named_id, caveat FROM document WHERE id = ?",
                        row -> new Memory(
                                Set.copyOf(Json.texts(Json.readIfValid(row.getString(1)))),
                                row.getString(2),
                                row.getString(3)),
                        doubt.id()))
                .orElseThrow();
    }

    /** Delivers a doubt as the object that was found, unless another document has taken that object meanwhile. */
    public void adopt(Entry doubt, Remote found, Event lookUp, Lock lock) {
        settle(lock, transaction -> {
            ledger.database().serialiseAdmission(transaction.sql());
            Identity identity = doubt.identity();
            if (!identity.operation().endsWith(".create")
                    || ownerOf(transaction.sql(), identity, found.id()).isEmpty()) {
                Change.delivered(doubt, found, lookUp.message()).because(lookUp).applyIn(transaction);
            }
        });
    }

    /** The call in doubt took effect, and its operation has more. */
    public void goOn(Entry doubt, CallState calls, Event lookUp, Lock lock) {
        settle(lock, Change.goOn(doubt, calls).because(lookUp)::applyIn);
    }

    /** The provider surely does not have it. */
    public void release(Entry doubt, Event lookUp, boolean attemptsLeft, Lock lock) {
        Change change = attemptsLeft
                ? Change.lineUp(doubt).message(lookUp.message())
                : Change.to(doubt, State.FAILED)
                        .message("gave up after " + Words.count(doubt.progress().attempts(), "attempt") + ": "
                                + lookUp.message());
        settle(lock, change.set("unsure", false).because(lookUp)::applyIn);
    }

    public void keep(Entry doubt, Event lookUp, Memory memory, Instant nextLook, boolean needsPerson, Lock lock) {
        Change change = Change.of(doubt)
                .set("sighted_ids", memory.sightedIds.isEmpty() ? null : Json.write(new TreeSet<>(memory.sightedIds)))
                .set("caveat", memory.caveat)
                .set("due_at", nextLook)
                .set("looks", doubt.progress().looks() + 1)
                .needsPerson(needsPerson);
        // The same finding is not written into the history again and again.
        boolean news = !lookUp.message().equals(doubt.message());
        settle(
                lock,
                (news
                                ? change.message(lookUp.message()).because(lookUp)
                                : needsPerson == doubt.progress().needsPerson() ? change.unseen() : change)::applyIn);
    }

    private void settle(Lock lock, Consumer<Transaction> work) {
        ledger.change(transaction -> {
            lock.verify(transaction.sql());
            work.accept(transaction);
        });
    }
}
