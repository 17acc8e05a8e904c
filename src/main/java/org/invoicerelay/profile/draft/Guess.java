package org.invoicerelay.profile.draft;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a file's figures.
 *
 * @param flags the yes-or-no columns that it takes to be yes
 */
record Guess(Map<String, Source> columns, Set<String> flags) {
    static final Guess NOTHING = new Guess(Map.of(), Set.of());

    /** @param indexes of the cells, which are summed */
    record Source(List<Integer> indexes, boolean fraction, boolean negated) {
        static Source of(int index) {
            return new Source(List.of(index), false, false);
        }

        @Nullable
        BigDecimal in(Map<Integer, BigDecimal> row) {
            return indexes.stream()
                    .map(row::get)
                    .filter(Objects::nonNull)
                    .reduce(BigDecimal::add)
                    .map(sum -> fraction ? sum.movePointRight(2) : negated ? sum.negate() : sum)
                    .orElse(null);
        }
    }

    static Guess of(String column, Source source) {
        return new Guess(Map.of(column, source), Set.of());
    }

    Guess and(Guess other) {
        Map<String, Source> both = new LinkedHashMap<>(columns);
        both.putAll(other.columns);
        return new Guess(
                both, Stream.concat(flags.stream(), other.flags.stream()).collect(Collectors.toSet()));
    }

    Guess flagged(String flag) {
        return and(new Guess(Map.of(), Set.of(flag)));
    }

    Guess without(Collection<String> names) {
        Map<String, Source> kept = new LinkedHashMap<>(columns);
        kept.keySet().removeAll(names);
        return new Guess(kept, flags);
    }

    /** The cells that it takes for itself. Shipping may share the rate of the lines. */
    Set<Integer> indexes() {
        return columns.entrySet().stream()
                .filter(column -> !column.getKey().equals("shipping_tax_rate"))
                .flatMap(column -> column.getValue().indexes.stream())
                .collect(Collectors.toSet());
    }

    int indexOf(String column) {
        Source source = columns.get(column);
        return source == null ? -1 : source.indexes.get(0);
    }
}
