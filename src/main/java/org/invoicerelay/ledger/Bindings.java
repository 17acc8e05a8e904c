package org.invoicerelay.ledger;

import java.util.ArrayList;
import java.util.List;

/** Whose books each account's documents are in. */
public final class Bindings {
    private Bindings() {}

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
