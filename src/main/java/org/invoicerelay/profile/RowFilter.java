package org.invoicerelay.profile;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.table.Row;

/** A profile's {@code only} and {@code skip}: by the index of a cell, the words that take a row or pass it over. */
public record RowFilter(Map<Integer, List<String>> only, Map<Integer, List<String>> skip) {
    public Set<Integer> indexes() {
        return Stream.concat(only.keySet().stream(), skip.keySet().stream()).collect(Collectors.toSet());
    }

    public boolean isEmpty() {
        return only.isEmpty() && skip.isEmpty();
    }

    /** Whether the row leaves every deciding cell empty, as the later lines of an invoice may. */
    public boolean isSilent(Row row) {
        return indexes().stream().allMatch(index -> row.cell(index).isEmpty());
    }

    public boolean takes(Row row) {
        return only.entrySet().stream().allMatch(rule -> matches(rule, row))
                && skip.entrySet().stream().noneMatch(rule -> matches(rule, row));
    }

    private static boolean matches(Map.Entry<Integer, List<String>> rule, Row row) {
        return rule.getValue().stream().anyMatch(row.cell(rule.getKey())::equalsIgnoreCase);
    }
}
