package org.invoicerelay.profile.draft;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.profile.ColumnAnswer;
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

    /** With a person's answer. A second answer for the same column is added to the first. */
    Guess with(int index, ColumnAnswer answer) {
        Source earlier = columns.get(answer.role());
        Guess guess = and(of(
                answer.role(),
                new Source(
                        Stream.concat(earlier == null ? Stream.of() : earlier.indexes.stream(), Stream.of(index))
                                .toList(),
                        answer.has("fraction"),
                        answer.has("negated"))));
        return answer.has("included")
                ? guess.flagged("tax_included")
                : answer.has("after_tax") ? guess.flagged("discount_after_tax") : guess;
    }

    /** The answer that confirms its use of a cell. */
    Optional<String> answerFor(int index) {
        return columns.entrySet().stream()
                .filter(column -> column.getValue().indexes.contains(index))
                .findFirst()
                .map(column -> column.getKey()
                        + (!column.getKey().endsWith("_rate")
                                ? ""
                                : column.getValue().fraction ? " fraction" : " percent")
                        + (column.getValue().negated ? " negated" : "")
                        + (!column.getKey().matches("tax_.*|document_tax")
                                ? ""
                                : flags.contains("tax_included") ? " included" : " excluded")
                        + (column.getKey().startsWith("document_discount") && flags.contains("discount_after_tax")
                                ? " after_tax"
                                : ""));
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
