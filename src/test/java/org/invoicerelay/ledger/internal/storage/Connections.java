package org.invoicerelay.ledger.internal.storage;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.function.Consumer;
import org.invoicerelay.ledger.internal.transaction.Store;

/** What tests need of the storage's own connections. */
public final class Connections {
    private Connections() {}

    /** The connection is the one that the next read gets. */
    public static void onReader(Store store, Consumer<Connection> work) {
        store.scan(db -> work.accept(((Session) db).sql.connection()));
    }

    /** Copies a ledger without migrating it first. */
    public static void copyAll(String fromUrl, String toUrl) throws SQLException {
        try (Sql from = new Sql(DriverManager.getConnection(fromUrl));
                Sql to = new Sql(DriverManager.getConnection(toUrl))) {
            to.update("BEGIN");
            TableCopy.copyAll(from, to);
            to.update("COMMIT");
        }
    }
}
