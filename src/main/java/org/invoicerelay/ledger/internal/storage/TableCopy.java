package org.invoicerelay.ledger.internal.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.ledger.LedgerException;
import org.invoicerelay.support.Refusal;

/** Copies every table of a SQLite ledger into an empty PostgreSQL one. */
public final class TableCopy {
    private static final int STEP = 1000;
    private static final Field<String> NAME = Field.text("name");

    private TableCopy() {}

    /** Gives the number of rows, by table. */
    public static Map<String, Long> copyAll(Sql from, Sql to) {
        to.update("LOCK TABLE batch IN EXCLUSIVE MODE");
        if (to.exists("batch")) {
            throw new Refusal(
                    "the PostgreSQL ledger already holds batches; a ledger can be moved only into an empty one");
        }
        Map<String, Long> moved = new TreeMap<>();
        for (String table : from.values(
                NAME,
                "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name NOT LIKE 'flyway%'")) {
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
        List<Field<Object>> columns = from.values(NAME, "SELECT name FROM pragma_table_info(?)", table).stream()
                .map(Field::any)
                .toList();
        List<Field.Value[]> step = new ArrayList<>();
        from.each("SELECT * FROM " + table, row -> {
            step.add(columns.stream().map(column -> column.is(row.find(column))).toArray(Field.Value[]::new));
            if (step.size() == STEP) {
                to.insertAll(table, "", step);
                step.clear();
            }
        });
        to.insertAll(table, "", step);
    }
}
