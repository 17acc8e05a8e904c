package org.invoicerelay.ledger;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.invoicerelay.ledger.internal.storage.Database;
import org.invoicerelay.ledger.internal.storage.Sql;
import org.invoicerelay.ledger.internal.storage.SqliteDatabase;
import org.invoicerelay.ledger.internal.storage.TableCopy;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Refusal;

/** Moves a SQLite ledger into an empty PostgreSQL one, whole or not at all. */
public final class Transfer {
    private final Database target;

    Transfer(Database target) {
        this.target = target;
    }

    /** Gives the number of rows moved, by table. */
    public Map<String, Long> moveFrom(Path sqliteFile) {
        if (!Files.isRegularFile(sqliteFile) || !target.isShared()) {
            throw new Refusal(
                    target.isShared()
                            ? sqliteFile + " does not exist"
                            : "set relay.ledger.url to the PostgreSQL database first");
        }
        try (Database source = new SqliteDatabase(sqliteFile)) {
            // The write lock is held throughout. A process that still runs on the old ledger finds the marker at its
            // next write and stops; what it had in flight is in doubt in the new one, and is settled there.
            return source.write(from -> {
                Map<String, Long> moved = target.write(to -> copy(from, to));
                mark(sqliteFile);
                return moved;
            });
        }
    }

    private Map<String, Long> copy(Sql from, Sql to) {
        Map<String, Long> rows = TableCopy.copyAll(from, to);
        Tables db = new Tables(target, to);
        if (db.ledger.accountedBatches() > 0) {
            db.skipBatchIds(db.ledger.accountedBatches());
        }
        return rows;
    }

    private static void mark(Path sqliteFile) {
        try {
            AtomicFile.write(
                    SqliteDatabase.movedMarkerOf(sqliteFile),
                    "This ledger was moved to PostgreSQL and must not be used again.\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
