package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.invoicerelay.cell.BadCell;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.profile.CustomerTable;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Reads one document's cells, and fills the empty ones from the customer table and the defaults. */
final class DocumentCells {
    /** A default does not apply where the row says the same thing in another way. */
    private static final List<Set<String>> ALTERNATIVES = List.of(
            Set.of("due_date", "due_days"),
            Set.of("unit_price", "line_amount"),
            Set.of("discount_amount", "discount_rate", "unit_discount"),
            Set.of("tax_rate", "tax_amount"),
            Set.of("document_discount", "document_discount_rate"),
            Set.of("shipping_tax_rate", "shipping_tax_amount"));

    /** Exports repeat these on rows that bill nothing. */
    private static final Set<String> NO_LINE_ALONE =
            Set.of("tax_name", Coding.TAX, Coding.ACCOUNT, Coding.TRACKING, "service_start", "service_end");

    /** Enough digits for inverting it again to give what was typed. */
    private static final MathContext INVERSE = new MathContext(12);

    private final Reading reading;
    private final FaultList faults;
    private final Predicate<Column> isWanted;
    private final List<Sign> signs = new ArrayList<>();
    private final Interpretation interpretation;
    private final String statedCurrency;
    private final List<Doubt> doubts = new ArrayList<>();
    private final DocumentCoding coding;
    private final LineTax tax;

    /** A cell that holds its document back unless a control total agrees. */
    record Doubt(SourceRow row, String column, UserMessage problem) {}

    /** A currency sign met in an amount. */
    record Sign(SourceRow row, String column, String sign) {}

    /** @param isWanted whether the document's operation has any use for a default of that column */
    DocumentCells(
            Reading reading,
            FaultList faults,
            Predicate<Column> isWanted,
            Interpretation interpretation,
            @Nullable String accountsCurrency,
            DocumentCoding coding) {
        this.statedCurrency = reading.fallbacks()
                .defaults()
                .getOrDefault("currency", requireNonNullElse(accountsCurrency, ""))
                .toUpperCase(Locale.ROOT);
        this.interpretation = interpretation;
        this.reading = reading;
        this.faults = faults;
        this.isWanted = isWanted;
        this.coding = coding;
        this.tax = new LineTax(reading, coding, faults, doubts);
    }

    DocumentCoding coding() {
        return coding;
    }

    LineTax tax() {
        return tax;
    }

    List<Doubt> doubts() {
        return doubts;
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
                if (first != null && !value.equals(earlier) && column.equals(Coding.ORDER_NUMBER)) {
                    coding.remark("its rows differ under "
                            + Words.quote(reading.layout().headingOf(column, row.cells()))
                            + ", and only the first value is used");
                } else if (first != null && !value.equals(earlier) && matters(column)) {
                    faults.addToCell(
                            row,
                            column,
                            "disagrees with " + Words.quote(reading.layout().cell(first.cells(), column)) + " in row "
                                    + first.number());
                }
            });
        }
        coding.moveOrderNumberToNotes(fields);
        CustomerTable customers = reading.fallbacks().customers();
        if (customers != null) {
            String key = fields.getOrDefault(customers.keyColumn(), MissingNode.getInstance())
                    .asText();
            customers.problemWith(key).ifPresent(problem -> faults.add(customers.keyColumn(), problem));
            fill(fields, customers.find(key), Column.Scope.DOCUMENT, rows.get(0));
        }
        fill(fields, reading.fallbacks().defaults(), Column.Scope.DOCUMENT, rows.get(0));
        coding.settleDocument(fields, rows);
        return fields;
    }

    /** A column of coding that the provider does not take cannot be at fault. Terms may still give the due date. */
    private boolean matters(String column) {
        return !Coding.COLUMNS.contains(column) || coding.takes(column) || column.equals(Coding.TERMS);
    }

    /** The customer's columns that the provider requires, and that neither hold a value nor a fault. */
    List<String> lacking(Map<String, JsonNode> fields, List<String> required) {
        return required.stream()
                .filter(column -> Columns.isOfCustomer(column)
                        && !fields.containsKey(column)
                        && faults.columnsByRow().values().stream().noneMatch(faulty -> faulty.contains(column)))
                .toList();
    }

    /** Fills what is lacking from the kept details. Never more, so that a document which was valid without them stays the same document. */
    CustomerMatch fillFromKnownCustomer(
            Map<String, JsonNode> fields, String account, List<String> lacking, SourceRow row) {
        CustomerMatch match = CustomerMatch.of(
                reading, account, KeptDetails.statedIn(Json.object().setAll(fields)), lacking);
        if (!match.cells().isEmpty()) {
            KeptDetails kept = new KeptDetails(requireNonNull(match.name()), match.cells());
            fill(fields, kept.columns(), Column.Scope.DOCUMENT, row);
            fields.put(KeptDetails.FIELD, kept.toJson());
        }
        return match;
    }

    /** Whether the row has any cell of a line. */
    boolean isLine(SourceRow row) {
        for (Layout.Place place : reading.layout().places().values()) {
            if (place.column().scope() == Column.Scope.LINE
                    && !NO_LINE_ALONE.contains(place.column().name())
                    && !Layout.cell(row.cells(), place).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the row has a description, and nothing that could be part of a charge. */
    boolean isText(SourceRow row) {
        return reading.layout().places().values().stream()
                .filter(place -> place.column().scope() == Column.Scope.LINE
                        && !Layout.cell(row.cells(), place).isEmpty())
                .map(place -> place.column().name())
                .filter(column -> !column.equals("tax_name") && !column.equals(Coding.TAX))
                .toList()
                .equals(List.of("description"));
    }

    Map<String, JsonNode> textFields(SourceRow row) {
        Map<String, JsonNode> fields = read(row, Column.Scope.LINE);
        fields.keySet().retainAll(Set.of("description"));
        fields.put("quantity", DecimalNode.valueOf(BigDecimal.ZERO));
        fields.put("unit_price", DecimalNode.valueOf(BigDecimal.ZERO));
        coding.remark("row " + row.number() + " has no amount, so it is a line of text");
        return fields;
    }

    SortedMap<String, JsonNode> lineFields(SourceRow row) {
        SortedMap<String, JsonNode> fields = read(row, Column.Scope.LINE);
        Map<String, String> defaults = reading.fallbacks().defaults();
        fill(fields, defaults, column -> Coding.OF_LINE.contains(column.name()), row);
        tax.settle(
                fields,
                row,
                () -> fill(
                        fields,
                        defaults,
                        column -> column.scope() == Column.Scope.LINE && !Coding.OF_LINE.contains(column.name()),
                        row));
        return fields;
    }

    private SortedMap<String, JsonNode> read(SourceRow row, Column.Scope scope) {
        SortedMap<String, JsonNode> values = new TreeMap<>();
        for (Layout.Place place : reading.layout().places().values()) {
            String cell = place.column().scope() == scope ? Layout.cell(row.cells(), place) : "";
            if (!cell.isEmpty()
                    && !place.column().type().isNumeric()
                    && (place.source().summed() || place.column().name().equals(Coding.TRACKING))) {
                String joined = place.source().summed()
                        ? String.join(", ", filledCells(row, place))
                        : reading.layout().tracking(row.cells(), place);
                put(values, row, place.column(), signsMet -> reading.cells().read(place.column(), joined, signsMet));
            } else if (!cell.isEmpty()) {
                put(
                        values,
                        row,
                        place.column(),
                        signsMet -> meant(
                                row,
                                place,
                                cell,
                                place.source().summed()
                                        ? sum(row, place, signsMet)
                                        : reading.cells()
                                                .read(place.column(), withStatedCurrency(place, cell), signsMet)));
            }
        }
        return values;
    }

    /** A sign that several currencies share means the one that the profile or the account states. */
    private String withStatedCurrency(Layout.Place place, String cell) {
        return place.column().type() == Column.Type.CURRENCY
                        && !statedCurrency.isEmpty()
                        && !CurrencySigns.isCode(cell)
                        && CurrencySigns.mayMean(cell, statedCurrency)
                ? statedCurrency
                : cell;
    }

    /** A foreign figure in our own terms: with our sign, and a rate in per cent. */
    private JsonNode meant(SourceRow row, Layout.Place place, String cell, JsonNode value) {
        if (place.source().inverted()
                && value.isNumber()
                && value.decimalValue().signum() != 0) {
            return DecimalNode.valueOf(Money.plain(BigDecimal.ONE.divide(value.decimalValue(), INVERSE)));
        }
        if (place.source().negated() && value.isNumber()) {
            return DecimalNode.valueOf(value.decimalValue().negate());
        }
        if (place.column().type() != Column.Type.PERCENT
                || !place.isMapped()
                || cell.contains("%")
                || value.decimalValue().signum() == 0) {
            return value;
        }
        String column = place.column().name();
        String rates = place.source().rates() == null
                ? reading.rates().stated()
                : place.source().rates();
        if (reading.rates().small().contains(column)) {
            doubts.add(new Doubt(
                    row,
                    column,
                    UserMessage.of(
                            "may be per cent or a fraction; ",
                            Phrase.SET_IN_PROFILE.with("rates to percent or fraction"))));
        }
        if ("marked".equals(rates)) {
            throw new BadCell("may be a rate or an amount; write it with a per cent sign");
        }
        if (!"fraction".equals(rates) && !interpretation.fractions().contains(column)) {
            return value;
        }
        if (value.decimalValue().compareTo(BigDecimal.ONE) > 0) {
            throw new BadCell("is not a fraction between 0 and 1, as the profile says rates are");
        }
        return DecimalNode.valueOf(Money.plain(value.decimalValue().movePointRight(2)));
    }

    private static List<String> filledCells(SourceRow row, Layout.Place place) {
        return place.indexes().stream()
                .map(index -> Holds.cell(row, index))
                .filter(cell -> !cell.isEmpty())
                .toList();
    }

    private JsonNode sum(SourceRow row, Layout.Place place, Consumer<String> signsMet) {
        BigDecimal sum = filledCells(row, place).stream()
                .map(cell ->
                        reading.cells().read(place.column(), cell, signsMet).decimalValue())
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        if (place.column().type() == Column.Type.PERCENT && sum.compareTo(BigDecimal.valueOf(100)) > 0) {
            throw new BadCell("adds up to more than 100 per cent");
        }
        return DecimalNode.valueOf(Money.plain(sum));
    }

    private void fill(Map<String, JsonNode> fields, Map<String, String> fallbacks, Column.Scope scope, SourceRow row) {
        fill(fields, fallbacks, column -> column.scope() == scope, row);
    }

    private void fill(
            Map<String, JsonNode> fields, Map<String, String> fallbacks, Predicate<Column> columns, SourceRow row) {
        fallbacks.forEach((name, value) -> {
            Column column = reading.column(name);
            if (columns.test(column) && isWanted.test(column) && !isSaid(fields, name)) {
                faults.fallbackIs(name, value);
                put(fields, row, column, signsMet -> Reading.PLAIN_CELLS.read(column, value, signsMet));
            }
        });
    }

    private boolean isSaid(Map<String, JsonNode> fields, String column) {
        return fields.containsKey(column)
                || (column.startsWith("due_") && coding.termsGiveDueDate(fields))
                || ALTERNATIVES.stream()
                        .anyMatch(names ->
                                names.contains(column) && names.stream().anyMatch(fields::containsKey));
    }

    private void put(
            Map<String, JsonNode> values, SourceRow row, Column column, Function<Consumer<String>, JsonNode> read) {
        try {
            values.put(column.name(), read.apply(sign -> signs.add(new Sign(row, column.name(), sign))));
        } catch (BadCell e) {
            if (matters(column.name())) {
                faults.addToCell(row, column.name(), e.message());
            }
        }
    }
}
