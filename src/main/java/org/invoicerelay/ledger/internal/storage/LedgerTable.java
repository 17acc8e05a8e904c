package org.invoicerelay.ledger.internal.storage;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The one row of the table {@code ledger}. */
public record LedgerTable(Sql sql) {
    public static final Field<Long> PROGRESS = Field.number("progress");
    public static final Field<Long> ACCOUNTED_BATCHES = Field.number("accounted_batches");
    public static final Field<Long> LAST_UNCODED_BATCH = Field.number("last_uncoded_batch");
    public static final Field<Instant> UNKNOWN_SINCE = Field.time("unknown_since");
    public static final Field<Instant> RECOVERED_AT = Field.time("recovered_at");
    public static final Field<Boolean> WAS_RESTORED = Field.flag("was_restored");
    private static final Field<String> ID = Field.text("id");

    /** Which ledger it is, and how many transactions have changed it. */
    public record Position(String ledger, long progress) {}

    public Position position() {
        return position("SELECT id, progress FROM ledger");
    }

    /** On PostgreSQL this also puts commits in one order. */
    public Position advance() {
        return position("UPDATE ledger SET progress = progress + 1 RETURNING id, progress");
    }

    private Position position(String query) {
        return sql.first(query, row -> new Position(row.get(ID), row.get(PROGRESS)))
                .orElseThrow();
    }

    public long accountedBatches() {
        return sql.number("SELECT accounted_batches FROM ledger");
    }

    public <T> Optional<T> get(Field<T> field) {
        return sql.value(field, "SELECT " + field.name() + " FROM ledger");
    }

    public void set(Field.Value... values) {
        sql.set("ledger", List.of(values), "true");
    }

    /** Changes nothing, but fails if the ledger cannot be written to. */
    public void proveWritable() {
        sql.update("UPDATE batch SET revision = revision WHERE id = (SELECT max(id) FROM batch)");
    }
}
