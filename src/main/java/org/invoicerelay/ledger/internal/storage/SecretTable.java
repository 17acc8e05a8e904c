package org.invoicerelay.ledger.internal.storage;

import java.util.Optional;

/** The table {@code secret}. */
public record SecretTable(Sql sql) {
    private static final Field<String> KIND = Field.text("kind");
    private static final Field<String> ENCRYPTED = Field.text("encrypted");

    public Optional<String> find(String account, String kind) {
        return sql.value(ENCRYPTED, "SELECT encrypted FROM secret WHERE account = ? AND kind = ?", account, kind);
    }

    public void put(String account, String kind, String encrypted) {
        sql.insert(
                "secret",
                "ON CONFLICT (account, kind) DO UPDATE SET encrypted = excluded.encrypted",
                DocumentTable.ACCOUNT.is(account),
                KIND.is(kind),
                ENCRYPTED.is(encrypted));
    }

    public void deleteOf(String account) {
        sql.update("DELETE FROM secret WHERE account = ?", account);
    }

    /** What the new name has already is the newer, and stays. */
    public void renameAccount(String from, String to) {
        sql.update(
                "DELETE FROM secret WHERE account = ? AND kind IN (SELECT kind FROM secret WHERE account = ?)",
                from,
                to);
        sql.update("UPDATE secret SET account = ? WHERE account = ?", to, from);
    }
}
