package org.invoicerelay.ledger.internal.storage;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.util.Map;
import org.invoicerelay.document.Money;
import org.jspecify.annotations.Nullable;

/** The current row of a query, whose columns are found by name. */
record Row(ResultSet values, Map<String, Integer> positions) {
    <T> T get(Field<T> field) {
        return requireNonNull(find(field), field.name());
    }

    <T> @Nullable T find(Field<T> field) {
        return field.read(values, requireNonNull(positions.get(field.name()), field.name()));
    }

    Money money(Field<Long> minorUnits, Field<String> currency) {
        return Money.ofMinorUnits(get(minorUnits), get(currency));
    }
}
