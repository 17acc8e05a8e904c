package org.invoicerelay.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Whose books each account's documents are in. */
public final class Bindings {
    private final Ledger ledger;

    Bindings(Ledger ledger) {
        this.ledger = ledger;
    }

    public String salt() {
        return ledger.read(sql -> sql.first("SELECT id FROM ledger", row -> row.getString(1)))
                .orElseThrow();
    }

    public Map<String, Binding> all() {
        Map<String, Binding> all = new TreeMap<>();
        ledger.read(sql -> sql.list(
                        "SELECT type, address, project, key_hash, account FROM binding",
                        row -> Map.entry(row.getString(5), read(row))))
                .forEach(binding -> all.put(binding.getKey(), binding.getValue()));
        return all;
    }

    public Optional<Binding> of(String account) {
        return ledger.read(sql -> sql.first(
                "SELECT type, address, project, key_hash FROM binding WHERE account = ?", Bindings::read, account));
    }

    private static Binding read(ResultSet row) throws SQLException {
        return new Binding(row.getString(1), row.getString(2), row.getString(3), row.getString(4));
    }

    /** Whether it was written by a release that bound no account, and has not been used since. */
    public boolean areAllMissing() {
        return ledger.read(sql -> sql.number("SELECT progress + (SELECT count(*) FROM binding) FROM ledger")) == 0
                && ledger.vouching().objection().isEmpty()
                && !accountsInUse().isEmpty();
    }

    /** The accounts that have, or may have, something at a provider. */
    public Set<String> accountsInUse() {
        return new TreeSet<>(ledger.<List<String>>read(sql -> sql.list(
                "SELECT DISTINCT account FROM tally WHERE state IN ('delivered', 'in_doubt', 'sending')",
                row -> row.getString(1))));
    }

    /** Each account joins any other that is bound just so, and otherwise gets books of its own. */
    public void bind(Map<String, Binding> accounts) {
        if (!accounts.isEmpty()) {
            ledger.change(transaction -> {
                ledger.database().serialiseAdmission(transaction.sql());
                accounts.forEach((account, binding) ->
                        bind(transaction, account, binding, twin(transaction.sql(), account, binding)));
            });
        }
    }

    /** The same books, behind a new key or at a new address. */
    public void update(String account, Binding binding, @Nullable String actor) {
        ledger.change(transaction -> {
            Sql sql = transaction.sql();
            bind(transaction, account, binding, twin(sql, account, binding).or(() -> booksIdOf(sql, account)));
            if (actor != null) {
                transaction.act(actor, "rebound to the same books", account);
            }
        });
    }

    static Optional<String> booksIdOf(Sql sql, String account) {
        return sql.first("SELECT books_id FROM binding WHERE account = ?", row -> row.getString(1), account);
    }

    private static Optional<String> twin(Sql sql, String account, Binding binding) {
        return sql.first(
                "SELECT books_id FROM binding WHERE type = ? AND address = ? AND project = ? AND key_hash = ? AND key_hash <> '' AND account <> ? LIMIT 1",
                row -> row.getString(1),
                binding.type(),
                binding.address(),
                binding.project(),
                binding.keyHash(),
                account);
    }

    static void bind(Transaction transaction, String account, Binding binding, Optional<String> booksId) {
        transaction.noteDecision();
        transaction.journal().add(Journal.binding(account, binding));
        transaction
                .sql()
                .update(
                        """
                INSERT INTO binding VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (account) DO UPDATE SET books_id = excluded.books_id,
                type = excluded.type, address = excluded.address, project = excluded.project, key_hash = excluded.key_hash, bound_at = excluded.bound_at""",
                        account,
                        booksId.orElseGet(() -> UUID.randomUUID().toString()),
                        binding.type(),
                        binding.address(),
                        binding.project(),
                        binding.keyHash(),
                        transaction.now());
    }

    /** The latest documents whose objects should still show at the provider as they were sent. */
    public List<Stored> samples(String account, int limit) {
        return ledger.read(sql -> sql.list(Stored.SELECT + """
                WHERE d.account = ? AND d.provider_id IS NOT NULL AND d.state = 'delivered' AND d.operation LIKE '%.create' AND d.unchecked = 0
                AND COALESCE(d.provider_status, '') NOT IN ('deleted', 'missing') ORDER BY d.id DESC LIMIT 100""", Stored::read, account).stream()
                .filter(made -> ObjectHistory.of(sql, made.entry()).stream()
                        .noneMatch(row -> List.of("update", "delete")
                                .contains(row.identity().verb())))
                .limit(limit)
                .toList());
    }

    /** The account itself, then any other name for the same books. */
    static List<String> namesOnBooksOf(Sql sql, String account) {
        List<String> names = new ArrayList<>(List.of(account));
        names.addAll(sql.list(
                "SELECT other.account FROM binding own JOIN binding other ON other.books_id = own.books_id WHERE own.account = ? AND other.account <> own.account ORDER BY 1",
                row -> row.getString(1),
                account));
        return names;
    }
}
