package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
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
import java.util.stream.Stream;
import org.invoicerelay.cell.BadCell;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.cell.TaxName;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.SourceRow;
import org.invoicerelay.profile.CustomerTable;
import org.invoicerelay.profile.Layout;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;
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

    private final Reading reading;
    private final FaultList faults;
    private final Predicate<Column> isWanted;
    private final List<Sign> signs = new ArrayList<>();
    private final Interpretation interpretation;
    private final String statedCurrency;
    private final List<Doubt> doubts = new ArrayList<>();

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
            @Nullable String accountsCurrency) {
        this.statedCurrency = reading.fallbacks()
                .defaults()
                .getOrDefault("currency", requireNonNullElse(accountsCurrency, ""))
                .toUpperCase(Locale.ROOT);
        this.interpretation = interpretation;
        this.reading = reading;
        this.faults = faults;
        this.isWanted = isWanted;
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
                    && !place.column().name().equals("tax_name")
                    && !Layout.cell(row.cells(), place).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    SortedMap<String, JsonNode> lineFields(SourceRow row) {
        SortedMap<String, JsonNode> fields = read(row, Column.Scope.LINE);
        JsonNode taxName = fields.remove("tax_name");
        if (taxName != null) {
            readTaxName(taxName.asText(), fields, row);
        }
        fill(fields, reading.fallbacks().defaults(), Column.Scope.LINE, row);
        if (taxName != null && !isSaid(fields, "tax_rate")) {
            doubts.add(new Doubt(row, "tax_name", UserMessage.of("does not say the tax's rate; give tax_rate")));
        }
        return fields;
    }

    private void readTaxName(String name, Map<String, JsonNode> fields, SourceRow row) {
        BigDecimal rate = TaxName.rate(name);
        if (rate != null && !isSaid(fields, "tax_rate")) {
            fields.put("tax_rate", DecimalNode.valueOf(rate));
            if (TaxName.mayNotBeAdded(name)) {
                doubts.add(new Doubt(
                        row,
                        "tax_name",
                        UserMessage.of("may be a tax that is not added to the price; export the invoice's total too")));
            }
        } else if (TaxName.isNoTax(name)
                && Stream.of("tax_rate", "tax_amount")
                        .map(fields::get)
                        .anyMatch(tax -> tax != null && tax.decimalValue().signum() != 0)) {
            doubts.add(new Doubt(row, "tax_name", UserMessage.of("means no tax, but the row also states one")));
        }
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

    private JsonNode sum(SourceRow row, Layout.Place place, Consumer<String> signsMet) {
        BigDecimal sum = place.indexes().stream()
                .filter(index -> index < row.cells().size())
                .map(index -> Row.trim(row.cells().get(index)))
                .filter(cell -> !cell.isEmpty())
                .map(cell ->
                        reading.cells().read(place.column(), cell, signsMet).decimalValue())
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        if (place.column().type() == Column.Type.PERCENT && sum.compareTo(BigDecimal.valueOf(100)) > 0) {
            throw new BadCell("adds up to more than 100 per cent");
        }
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
            faults.addToCell(row, column.name(), e.message());
        }
    }
}
