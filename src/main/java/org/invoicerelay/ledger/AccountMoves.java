package org.invoicerelay.ledger;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Moves an account's documents to another name: a new one, or one that sets them aside. */
public final class AccountMoves {
    /** Stands in the name of books that an account has left, as in {@code acme~1}. No account's own name can hold it. */
    public static final String EARLIER = "~";

    private final Ledger ledger;

    AccountMoves(Ledger ledger) {
        this.ledger = ledger;
    }

    public void rename(String old, String next, String actor) {
        withAccount(
                old,
                lock -> ledger.change(transaction -> {
                    Sql sql = transaction.sql();
                    if (!hasDocuments(sql, old)
                            && sql.number("SELECT count(*) FROM binding WHERE account = ?", old) == 0) {
                        throw new Refusal("the ledger has no account " + Words.quote(old)
                                + (hasDocuments(sql, next) ? "; its documents may be under " + next + " already" : ""));
                    } else if (hasDocuments(sql, next)) {
                        throw new Refusal(
                                next
                                        + " has documents of its own, and two accounts cannot be merged; keep both in relay.yaml");
                    }
                    move(transaction, old, next);

                    transaction.act(actor, "renamed to " + next, old);
                }));
    }

    /**
     * Sets an account's documents aside, withdrawing what has not left, and gives the name that they are then under.
     *
     * @param returningTo earlier books of this account, whose documents count again; null for new ones
     */
    public Optional<String> changeBooks(String account, Binding binding, @Nullable String returningTo, String actor) {
        List<String> setAside = new ArrayList<>();
        withAccount(account, lock -> {
            ledger.outbox(account)
                    .recover(
                            lock,
                            claim -> new Outcome.InDoubt(
                                    Event.act(
                                            "unknown",
                                            ledger.now(),
                                            null,
                                            "the process stopped while this may have been on its way"),
                                    false,
                                    false));
            ledger.change(transaction -> {
                Sql sql = transaction.sql();
                if (hasDocuments(sql, account)) {
                    setAside.add(freeName(sql, account));
                    move(transaction, account, setAside.get(0));
                }
                if (returningTo == null) {
                    Bindings.bind(transaction, account, binding, Optional.empty());
                } else {
                    move(transaction, returningTo, account);
                }
                // The same file is a new batch now, whatever became of it in the other books.
                sql.update("UPDATE batch SET origin = NULL WHERE source = 'send' AND origin IS NOT NULL");
                transaction.act(actor, "rebound to other books", account);
            });
        });
        ledger.withdrawals().enforce();
        return setAside.stream().findFirst();
    }

    private void withAccount(String account, Consumer<Lock> work) {
        try (Lock lock = ledger.tryLock("account:" + account).orElse(null)) {
            if (lock == null || new Attendance(ledger).isServing()) {
                throw new Refusal(
                        "another process is working with this ledger; stop serve and let commands end, then run this again");
            }
            work.accept(lock);
        }
    }

    static void move(Transaction transaction, String from, String to) {
        Sql sql = transaction.sql();
        transaction.journal().add(Journal.move(sql, from, to));
        String documents = "document_id IN (SELECT id FROM document WHERE account = ?)";
        if (to.contains(EARLIER)) {
            Withdrawals.recall(transaction, null, "its account was bound to other books", "account = ?", from);
            sql.update("UPDATE document SET needs_person = 1 WHERE account = ? AND state = 'in_doubt'", from);
            sql.update("UPDATE document SET newly_paid = NULL WHERE account = ? AND newly_paid IS NOT NULL", from);
            sql.update("DELETE FROM source_item WHERE " + documents, from);
        } else {
            sql.update(
                    "UPDATE source_item SET item_key = replace(item_key, ?, ?) WHERE " + documents,
                    keyStart(from),
                    keyStart(to),
                    from);
        }
        Map.of("account", "name", "activity", "account", "binding", "account").forEach((table, column) -> {
            sql.update("DELETE FROM " + table + " WHERE " + column + " = ?", to);
            sql.update("UPDATE " + table + " SET " + column + " = ? WHERE " + column + " = ?", to, from);
        });
        sql.update("DELETE FROM customer WHERE account = ?", to);
        for (String table : List.of("document", "tally", "early_notice", "receivable", "receivable_sum", "customer")) {
            sql.update("UPDATE " + table + " SET account = ? WHERE account = ?", to, from);
        }
    }

    private static String keyStart(String account) {
        return "{\"account\":" + Json.write(account) + ",";
    }

    static boolean hasDocuments(Sql sql, String account) {
        return sql.number("SELECT 1 FROM tally WHERE account = ? LIMIT 1", account) > 0;
    }

    private static String freeName(Sql sql, String account) {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> account + EARLIER + number)
                .filter(name -> !hasDocuments(sql, name))
                .findFirst()
                .orElseThrow();
    }
}
