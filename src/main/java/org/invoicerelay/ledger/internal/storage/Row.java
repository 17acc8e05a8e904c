package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.sql.ResultSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.invoicerelay.document.Money;
import org.jspecify.annotations.Nullable;

/**
 * The current row of a query, whose columns are found by name.
 *
 * @param nulls a bit for each position that is known to be null, which saves asking the driver
 */
record Row(ResultSet values, Map<String, Integer> positions, long nulls) {
    private static final Field<Long> NULL_MASK = Field.number("null_mask");

    /**
     * Most of a document's columns are null, and reading those takes longer than the query. This must come first in the select
     * list, because bit n stands for column n.
     */
    static String withNullMask(String alias, List<String> columns) {
        return columns.stream().map(column -> alias + column + ", ").collect(joining())
                + IntStream.rangeClosed(1, Math.min(columns.size(), Long.SIZE - 2))
                        .mapToObj(position -> "CASE WHEN " + alias + columns.get(position - 1) + " IS NULL THEN "
                                + (1L << position) + " ELSE 0 END")
                        .collect(joining(" | ", "", " AS " + NULL_MASK.name()));
    }

    static Row at(ResultSet values, Map<String, Integer> positions) {
        Integer mask = positions.get(NULL_MASK.name());
        return new Row(values, positions, mask == null ? 0 : requireNonNull(NULL_MASK.read(values, mask)));
    }

    <T> T get(Field<T> field) {
        return requireNonNull(find(field), field.name());
    }

    <T> @Nullable T find(Field<T> field) {
        int position = requireNonNull(positions.get(field.name()), field.name());
        return position < Long.SIZE && (nulls >> position & 1) == 1 ? null : field.read(values, position);
    }

    Money money(Field<Long> minorUnits, Field<String> currency) {
        return Money.ofMinorUnits(get(minorUnits), get(currency));
    }
}
