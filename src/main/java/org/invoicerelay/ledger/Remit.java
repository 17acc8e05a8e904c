package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;

import java.security.SecureRandom;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one process may send. Whatever it is, the process still records outcomes and settles any account's doubts. */
public final class Remit {
    private final String ofTally;
    private final List<String> values;
    private final Set<Long> batches;
    private final @Nullable Long errand;

    private Remit(String ofTally, List<String> values, Set<Long> batches, @Nullable Long errand) {
        this.ofTally = ofTally;
        this.values = values;
        this.batches = batches;
        this.errand = errand;
    }

    /** Every batch that nobody has stopped, except those of these sources. */
    public static Remit ofServe(Collection<String> exceptSources) {
        return new Remit(
                "b.stopped_by IS NULL" + " AND b.source <> ?".repeat(exceptSources.size()),
                List.copyOf(exceptSources),
                Set.of(),
                null);
    }

    public static Remit ofBatches(Collection<Long> batches) {
        return new Remit(
                batches.stream().map(id -> ", " + id).collect(joining("", "b.id IN (0", ")")),
                List.of(),
                new TreeSet<>(batches),
                null);
    }

    /** What a replay lines up. Its errand is the batch's id, so that running it again carries on. */
    public static Remit ofReplay(Batch batch) {
        return ofErrand(batch.id(), Set.of(batch.id()));
    }

    /** What one resolve command has sent again. Such errands are below zero. */
    public static Remit ofResolve() {
        return ofErrand(-1 - (new SecureRandom().nextLong() >>> 2), Set.of());
    }

    private static Remit ofErrand(long errand, Set<Long> batches) {
        return new Remit(
                "(SELECT 1 FROM document e WHERE e.errand = " + errand
                        + " AND e.account = t.account AND e.state = t.state AND e.batch_id = t.batch_id LIMIT 1) = 1",
                List.of(),
                batches,
                errand);
    }

    /** The batches that it names. */
    Set<Long> batches() {
        return batches;
    }

    @Nullable
    Long errand() {
        return errand;
    }

    /** Ends a query on {@code document d} in a batch that {@link #select} gave. */
    String ofDocument() {
        return errand == null ? "" : " AND d.errand = " + errand;
    }

    /** One column of {@code tally t}, over its rows that meet a condition. */
    <T> List<T> select(Sql sql, String column, Sql.RowReader<T> reader, String condition, Object... more) {
        return sql.list(
                "SELECT DISTINCT " + column
                        + " FROM tally t JOIN batch b ON b.id = t.batch_id WHERE b.reader IS NULL AND NOT ("
                        + Approvals.IS_AWAITED + ") AND " + ofTally
                        + " AND " + condition + " ORDER BY 1",
                reader,
                Stream.concat(values.stream(), Stream.of(more)).toArray());
    }

    List<Long> batchesWhere(Sql sql, String condition, Object... more) {
        return select(sql, "t.batch_id", row -> row.getLong(1), condition, more);
    }
}
