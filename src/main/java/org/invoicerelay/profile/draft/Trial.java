package org.invoicerelay.profile.draft;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.CurrencySigns;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Totals;
import org.invoicerelay.pricing.Plausibility;
import org.invoicerelay.pricing.Pricing;
import org.invoicerelay.table.Row;
import org.jspecify.annotations.Nullable;

/** Prices a sample's invoices under a guess, with the arithmetic that will bill them. */
record Trial(Sample sample, Map<String, Integer> texts) {
    private static final int HOPELESS_START = 8;

    /** An invoice that the guess reads without a fault, and to its total if it has one. */
    private record Fit(Pricing pricing, Pricing.Priced priced) {}

    /** Gives up, with less than the truth, once the guess cannot reach the number to beat. */
    int fits(Guess guess, int toBeat) {
        int all = sample.invoices().size();
        int fits = 0;
        for (int i = 0; i < all && fits + all - i >= toBeat && (fits > 0 || i < HOPELESS_START); i++) {
            fits += fit(guess, i) == null ? 0 : 1;
        }
        return fits;
    }

    /** Of some columns, those that only repeat a figure which the guess works out, each with that figure's name. */
    Map<Integer, String> restated(Guess guess, Collection<Integer> indexes) {
        Map<Integer, Set<String>> possible = new TreeMap<>();
        for (int i = 0; i < sample.invoices().size(); i++) {
            Fit fit = fit(guess, i);
            for (int row = 0; fit != null && row < fit.priced.own().size(); row++) {
                Map<String, BigDecimal> figures = figures(fit, fit.priced.own().get(row));
                for (int index : indexes) {
                    BigDecimal value = sample.numbers(i).get(row).get(index);
                    if (value != null) {
                        possible.computeIfAbsent(index, first -> new LinkedHashSet<>(figures.keySet()))
                                .removeIf(name -> !isSame(
                                        name, requireNonNull(figures.get(name)), value, fit.pricing.currency()));
                    }
                }
            }
        }
        Map<Integer, String> restated = new TreeMap<>();
        possible.forEach((index, names) -> names.stream().findFirst().ifPresent(name -> restated.put(index, name)));
        return restated;
    }

    /** What is paid or due can pass for another figure only while it equals the total, or is left empty. */
    boolean mayBeAPayment(Guess guess, int index) {
        boolean alwaysTheTotal = true;
        for (int i = 0; i < sample.invoices().size(); i++) {
            Fit fit = fit(guess, i);
            List<BigDecimal> values = sample.numbers(i).stream()
                    .map(row -> row.get(index))
                    .filter(Objects::nonNull)
                    .toList();
            if (fit != null && values.isEmpty()) {
                return true;
            }
            alwaysTheTotal &= fit == null
                    || values.stream()
                            .allMatch(value -> value.compareTo(
                                            fit.pricing.totals(fit.priced.all()).total())
                                    == 0);
        }
        return alwaysTheTotal;
    }

    private static boolean isSame(String name, BigDecimal figure, BigDecimal value, String currency) {
        return name.startsWith("rate")
                ? figure.compareTo(value) == 0
                : new Money(Money.round(figure, currency), currency).agreesWith(value);
    }

    private static Map<String, BigDecimal> figures(Fit fit, Line line) {
        Totals own = fit.pricing.totals(List.of(line));
        Totals all = fit.pricing.totals(fit.priced.all());
        Map<String, BigDecimal> figures = new LinkedHashMap<>();
        figures.put("line before discount", line.gross());
        figures.put("line after discount", line.amount(fit.pricing.currency()));
        figures.put("line with tax", own.total());
        figures.put("line without tax", own.net());
        figures.put("tax of the line", own.tax());
        figures.put("discount of the line", line.discount());
        figures.put("rate of tax", line.taxRate());
        figures.put("rate of tax as a fraction", line.taxRate().movePointLeft(2));
        figures.put("sum of the lines", fit.pricing.sum(fit.priced.own()));
        figures.put(
                "sum before discounts",
                fit.priced.own().stream().map(Line::gross).reduce(BigDecimal.ZERO, BigDecimal::add));
        figures.put("sum without tax", fit.pricing.totals(fit.priced.own()).net());
        figures.put("total without tax", all.net());
        figures.put("tax of the invoice", all.tax());
        figures.put("total", all.total());
        return figures;
    }

    private @Nullable Fit fit(Guess guess, int invoice) {
        List<Map<String, JsonNode>> lines = new ArrayList<>();
        Map<String, JsonNode> amounts = new HashMap<>();
        for (Map<Integer, BigDecimal> row : sample.numbers(invoice)) {
            Map<String, JsonNode> line = new HashMap<>();
            guess.columns().forEach((column, source) -> {
                BigDecimal value = source.in(row);
                if (value != null) {
                    (column.equals("total")
                                            || column.equals("withholding_amount")
                                            || Columns.DOCUMENT_AMOUNTS.contains(column)
                                    ? amounts
                                    : line)
                            .putIfAbsent(column, DecimalNode.valueOf(value));
                }
            });
            lines.add(line);
        }
        JsonNode total = amounts.remove("total");
        BigDecimal withheld = requireNonNullElse(amounts.remove("withholding_amount"), MissingNode.getInstance())
                .decimalValue();
        if (guess.flags().contains("discount_after_tax")) {
            amounts.put("discount_after_tax", BooleanNode.TRUE);
        }
        Row first = sample.invoices().get(invoice).get(0);
        String stated = first.cell(texts.getOrDefault("currency", -1));
        List<String> codes = CurrencySigns.meanings(stated);
        String currency = codes.size() == 1 ? codes.get(0) : "USD";
        boolean included = texts.containsKey("tax_included")
                ? CellReader.saysTaxIsIncluded(first.cell(texts.get("tax_included")))
                : guess.flags().contains("tax_included");
        for (boolean taxByLine : guess.columns().containsKey("tax_rate") ? List.of(false, true) : List.of(false)) {
            Pricing pricing = new Pricing(currency, included, taxByLine);
            List<String> faults = new ArrayList<>();
            Pricing.Priced priced = pricing.price(lines, amounts, (line, column, problem) -> faults.add(column));
            BigDecimal beyond = total == null
                    ? BigDecimal.ZERO
                    : pricing.totals(priced.all()).total().subtract(Money.round(total.decimalValue(), currency));
            boolean agrees = total == null
                    ? !guess.columns().containsKey("total")
                    : beyond.signum() == 0 || beyond.compareTo(withheld) == 0;
            if (faults.isEmpty()
                    && agrees
                    && Plausibility.holdsFor(
                            priced.all(),
                            amounts.getOrDefault("adjustment", MissingNode.getInstance())
                                    .decimalValue())) {
                return new Fit(pricing, priced);
            }
        }
        return null;
    }
}
