package org.invoicerelay.ledger;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** Moves a SQLite ledger into an empty PostgreSQL one, whole or not at all. */
public final class Transfer {
    private static final int STEP = 1000;

    private Transfer() {}

    /** Keeps the old ledger from being used again, which would let two ledgers each send the same invoice. */
    static Path markerOf(Path sqliteFile) {
        return sqliteFile.resolveSibling(sqliteFile.getFileName() + ".moved");
    }

    /** Gives the number of rows moved, by table. */
    public static Map<String, Long> move(Path sqliteFile, Ledger target) {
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
                Map<String, Long> moved = target.database().write(to -> {
                    Map<String, Long> rows = copyAll(from, to);
                    long accounted = to.number("SELECT accounted_batches FROM ledger");
                    if (accounted > 0) {
                        target.database().skipBatchIds(to, accounted);
                    }
                    return rows;
                });
                mark(sqliteFile);
                return moved;
            });
        }
    }

    private static void mark(Path sqliteFile) {
        try {
            AtomicFile.write(markerOf(sqliteFile), "This ledger was moved to PostgreSQL and must not be used again.\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Map<String, Long> copyAll(Sql from, Sql to) {
        to.update("LOCK TABLE batch IN EXCLUSIVE MODE");
        if (to.number("SELECT count(*) FROM batch") > 0) {
            throw new Refusal(
                    "the PostgreSQL ledger already holds batches; a ledger can be moved only into an empty one");
        }
        Map<String, Long> moved = new TreeMap<>();
        for (String table : from.list(
                "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name NOT LIKE 'flyway%'",
                row -> row.getString(1))) {
            to.update("DELETE FROM " + table);
            copy(table, from, to);
            long rows = to.number("SELECT count(*) FROM " + table);
            if (rows != from.number("SELECT count(*) FROM " + table)) {
                throw new LedgerException("the table " + table + " was not copied whole");
            }
            moved.put(table, rows);
        }
        to.number(
                "SELECT setval(pg_get_serial_sequence('batch', 'id'), (SELECT COALESCE(max(id), 0) + 1 FROM batch), false)");
        return moved;
    }

    private static void copy(String table, Sql from, Sql to) {
        List<String> columns = from.list("SELECT name FROM pragma_table_info(?)", row -> row.getString(1), table);
        String names = String.join(", ", columns);
        String insert = "INSERT INTO " + table + " (" + names + ") VALUES ("
                + String.join(", ", Collections.nCopies(columns.size(), "?")) + ")";
        List<@Nullable Object[]> step = new ArrayList<>();
        from.each("SELECT " + names + " FROM " + table, row -> {
            @Nullable Object[] values = new Object[columns.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = row.getObject(i + 1);
            }
            step.add(values);
            if (step.size() == STEP) {
                to.updateAll(insert, step);
                step.clear();
            }
        });
        to.updateAll(insert, step);
    }
}
