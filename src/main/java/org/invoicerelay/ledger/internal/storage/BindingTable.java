package org.invoicerelay.ledger.internal.storage;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.invoicerelay.ledger.Binding;

/** The table {@code binding}. Accounts with one books id see the same objects at their provider. */
public record BindingTable(Sql sql) {
    static final String OTHER_NAMES =
            "SELECT other.account FROM binding own JOIN binding other ON other.books_id = own.books_id WHERE own.account = ";

    private static final Field<String> ACCOUNT = DocumentTable.ACCOUNT;
    private static final Field<String> BOOKS_ID = Field.text("books_id");
    private static final Field<String> TYPE = Field.text("type");
    private static final Field<String> ADDRESS = Field.text("address");
    private static final Field<String> PROJECT = Field.text("project");
    private static final Field<String> KEY_HASH = Field.text("key_hash");
    private static final Field<Instant> BOUND_AT = Field.time("bound_at");

    public Map<String, Binding> all() {
        Map<String, Binding> all = new TreeMap<>();
        sql.each("SELECT * FROM binding", row -> all.put(row.get(ACCOUNT), read(row)));
        return all;
    }

    public Optional<Binding> of(String account) {
        return sql.first("SELECT * FROM binding WHERE account = ?", BindingTable::read, account);
    }

    private static Binding read(Row row) {
        return new Binding(row.get(TYPE), row.get(ADDRESS), row.get(PROJECT), row.get(KEY_HASH));
    }

    public Optional<String> booksIdOf(String account) {
        return sql.value(BOOKS_ID, "SELECT books_id FROM binding WHERE account = ?", account);
    }

    /** That of another account which is bound just so. */
    public Optional<String> booksIdOfTwin(String account, Binding binding) {
        return sql.value(
                BOOKS_ID, """
                SELECT books_id FROM binding
                WHERE type = ? AND address = ? AND project = ? AND key_hash = ? AND key_hash <> '' AND account <> ? LIMIT 1""", binding.type(), binding.address(), binding.project(), binding.keyHash(), account);
    }

    /** The account itself, then any other name for the same books. */
    public List<String> namesOnBooksOf(String account) {
        List<String> names =
                sql.values(ACCOUNT, OTHER_NAMES + "? AND other.account <> own.account ORDER BY 1", account);
        names.add(0, account);
        return names;
    }

    boolean areAnyShared() {
        return sql.number("SELECT count(*) - count(DISTINCT books_id) FROM binding") > 0;
    }

    public void put(String account, String booksId, Binding binding, Instant now) {
        sql.put(
                "binding",
                ACCOUNT.is(account),
                BOOKS_ID.is(booksId),
                TYPE.is(binding.type()),
                ADDRESS.is(binding.address()),
                PROJECT.is(binding.project()),
                KEY_HASH.is(binding.keyHash()),
                BOUND_AT.is(now));
    }
}
