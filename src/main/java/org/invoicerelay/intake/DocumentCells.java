package org.invoicerelay.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.invoicerelay.cell.BadCell;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.profile.CustomerTable;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;

/** Reads one document's cells, and fills the empty ones from the customer table and the defaults. */
final class DocumentCells {
    /** A default does not apply where the row says the same thing in another way. */
    private static final List<Set<String>> ALTERNATIVES = List.of(
            Set.of("due_date", "due_days"),
            Set.of("unit_price", "line_amount"),
            Set.of("discount_amount", "discount_rate", "unit_discount"),
            Set.of("tax_rate", "tax_amount"));

    private final Reading reading;
    private final FaultList faults;
    private final Predicate<Column> isWanted;
    private final List<Sign> signs = new ArrayList<>();

    /** A currency sign met in an amount. */
    record Sign(SourceRow row, String column, String sign) {}

    /** @param isWanted whether the document's operation has any use for a default of that column */
    DocumentCells(Reading reading, FaultList faults, Predicate<Column> isWanted) {
        this.reading = reading;
        this.faults = faults;
        this.isWanted = isWanted;
    }

    List<Sign> signs() {
        return signs;
    }

    SortedMap<String, JsonNode> documentFields(List<SourceRow> rows) {
        SortedMap<String, JsonNode> fields = new TreeMap<>();
        Map<String, SourceRow> firstSeen = new HashMap<>();
        for (SourceRow row : rows) {
            read(row, Column.Scope.DOCUMENT).forEach((column, value) -> {
                SourceRow first = firstSeen.putIfAbsent(column, row);
                JsonNode earlier = fields.putIfAbsent(column, value);
                if (first != null && !value.equals(earlier)) {
                    faults.addToCell(
                            row,
                            column,
                            "disagrees with " + Words.quote(reading.layout().cell(first.cells(), column)) + " in row "
                                    + first.number());
                }
            });
        }
        CustomerTable customers = reading.fallbacks().customers();
        if (customers != null) {
            String key = fields.getOrDefault(customers.keyColumn(), MissingNode.getInstance())
                    .asText();
            customers.problemWith(key).ifPresent(problem -> faults.add(customers.keyColumn(), problem));
            fill(fields, customers.find(key), Column.Scope.DOCUMENT, rows.get(0));
        }
        fill(fields, reading.fallbacks().defaults(), Column.Scope.DOCUMENT, rows.get(0));
        return fields;
    }

    /** Whether the row has any cell of a line. */
    boolean isLine(SourceRow row) {
        for (Layout.Place place : reading.layout().places().values()) {
            if (place.column().scope() == Column.Scope.LINE
                    && !Layout.cell(row.cells(), place).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    SortedMap<String, JsonNode> lineFields(SourceRow row) {
        SortedMap<String, JsonNode> fields = read(row, Column.Scope.LINE);
        fill(fields, reading.fallbacks().defaults(), Column.Scope.LINE, row);
        return fields;
    }

    private SortedMap<String, JsonNode> read(SourceRow row, Column.Scope scope) {
        SortedMap<String, JsonNode> values = new TreeMap<>();
        for (Layout.Place place : reading.layout().places().values()) {
            String cell = place.column().scope() == scope ? Layout.cell(row.cells(), place) : "";
            if (!cell.isEmpty()) {
                put(
                        values,
                        row,
                        place.column(),
                        signsMet -> place.source().summed()
                                ? sum(row, place, signsMet)
                                : reading.cells().read(place.column(), cell, signsMet));
            }
        }
        return values;
    }

    private JsonNode sum(SourceRow row, Layout.Place place, Consumer<String> signsMet) {
        BigDecimal sum = place.indexes().stream()
                .filter(index -> index < row.cells().size())
                .map(index -> Row.trim(row.cells().get(index)))
                .filter(cell -> !cell.isEmpty())
                .map(cell ->
                        reading.cells().read(place.column(), cell, signsMet).decimalValue())
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        return DecimalNode.valueOf(Money.plain(sum));
    }

    private void fill(Map<String, JsonNode> fields, Map<String, String> fallbacks, Column.Scope scope, SourceRow row) {
        fallbacks.forEach((name, value) -> {
            Column column = reading.column(name);
            if (column.scope() == scope && isWanted.test(column) && !isSaid(fields, name)) {
                faults.fallbackIs(name, value);
                put(fields, row, column, signsMet -> Reading.PLAIN_CELLS.read(column, value, signsMet));
            }
        });
    }

    private static boolean isSaid(Map<String, JsonNode> fields, String column) {
        return fields.containsKey(column)
                || ALTERNATIVES.stream()
                        .anyMatch(names ->
                                names.contains(column) && names.stream().anyMatch(fields::containsKey));
    }

    private void put(
            Map<String, JsonNode> values, SourceRow row, Column column, Function<Consumer<String>, JsonNode> read) {
        try {
            values.put(column.name(), read.apply(sign -> signs.add(new Sign(row, column.name(), sign))));
        } catch (BadCell e) {
            faults.addToCell(row, column.name(), e.problem());
        }
    }
}
