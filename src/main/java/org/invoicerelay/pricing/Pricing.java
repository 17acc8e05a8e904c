package org.invoicerelay.pricing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Totals;
import org.invoicerelay.document.internal.Coding;
import org.jspecify.annotations.Nullable;

/**
 * One way to get from a document's figures to its lines. Amounts of the whole document become lines or discounts.
 *
 * @param taxByLine whether each line's tax is rounded by itself, as some programs do
 */
public record Pricing(String currency, boolean taxIncluded, boolean taxByLine) {
    /** Stands for a line's index where a fault is in a cell of the whole document. */
    public static final int WHOLE_DOCUMENT = -1;

    public interface Complaints {
        void add(int line, String column, String problem);
    }

    /** @param added the lines that amounts of the whole document make, each under a key that begins with its column */
    public record Priced(List<Line> own, Map<String, Line> added) {
        public List<Line> all() {
            return Stream.concat(own.stream(), added.values().stream()).toList();
        }
    }

    /** A line without an amount is complained of and left out. */
    public Priced price(List<Map<String, JsonNode>> cells, Map<String, JsonNode> amounts, Complaints complaints) {
        List<Line> lines = lines(
                cells,
                Collections.nCopies(cells.size(), BigDecimal.ZERO),
                amounts.isEmpty() ? complaints : (line, column, problem) -> {});
        Map<String, Line> added = new LinkedHashMap<>();
        if (!amounts.isEmpty()) {
            boolean afterTax = amounts.getOrDefault("discount_after_tax", BooleanNode.FALSE)
                    .asBoolean();
            boolean whole = lines.size() == cells.size();
            BigDecimal discount = whole
                    ? discount(amounts, afterTax ? totals(lines).total() : sum(lines), complaints)
                    : BigDecimal.ZERO;
            lines = lines(
                    cells,
                    whole
                            ? shares(afterTax ? BigDecimal.ZERO : discount, lines)
                            : Collections.nCopies(cells.size(), BigDecimal.ZERO),
                    complaints);
            add(added, "shipping_amount", "Shipping", number(amounts, "shipping_amount"), amounts, complaints);
            add(
                    added,
                    "document_discount",
                    "Discount",
                    afterTax ? discount.negate() : BigDecimal.ZERO,
                    Map.of(),
                    complaints);
            add(added, "adjustment", "Adjustment", number(amounts, "adjustment"), Map.of(), complaints);
        }
        lines = taxByLine ? lines.stream().map(this::withOwnTax).toList() : lines;
        return new Priced(
                number(amounts, "document_tax").signum() == 0
                        ? lines
                        : withDocumentTax(new Priced(lines, added), cells, number(amounts, "document_tax"), complaints),
                added);
    }

    /** The same sums, with the document's discount as a line for each tax and tracking, and no longer within the lines. */
    public Priced withDiscountApart(Priced priced, List<Map<String, JsonNode>> cells) {
        List<Line> full = price(cells, Map.of(), (line, column, problem) -> {}).own();
        List<Line> own = new ArrayList<>();
        Map<String, Line> added = new LinkedHashMap<>(priced.added);
        for (int i = 0; i < full.size(); i++) {
            Line line = priced.own.get(i);
            BigDecimal share = line.amount(currency).subtract(full.get(i).amount(currency));
            if (share.signum() == 0) {
                own.add(line);
                continue;
            }
            BigDecimal stated = line.taxAmount();
            BigDecimal fullTax = Totals.taxOn(full.get(i).amount(currency), line.taxRate(), taxIncluded, currency);
            own.add(full.get(i).withTax(line.taxRate(), stated == null ? null : fullTax));
            ObjectNode codes = line.extras().deepCopy().retain(Coding.TAX, Coding.TRACKING);
            added.merge(
                    "document_discount " + line.taxRate() + codes + (stated == null),
                    discountLine(share, line.taxRate(), stated == null ? null : stated.subtract(fullTax), codes),
                    (one, other) -> discountLine(
                            one.gross().add(other.gross()),
                            one.taxRate(),
                            one.taxAmount() == null ? null : one.taxAmount().add(other.taxAmount()),
                            codes));
        }
        return new Priced(own, added);
    }

    private static Line discountLine(BigDecimal amount, BigDecimal rate, @Nullable BigDecimal tax, ObjectNode codes) {
        return new Line("Discount", BigDecimal.ONE, amount, amount, BigDecimal.ZERO, null, rate, tax, codes);
    }

    public Totals totals(List<Line> lines) {
        return Totals.of(lines, currency, taxIncluded, BigDecimal.ZERO);
    }

    public BigDecimal sum(List<Line> lines) {
        return lines.stream().map(line -> line.amount(currency)).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private List<Line> lines(List<Map<String, JsonNode>> cells, List<BigDecimal> shares, Complaints complaints) {
        List<Line> lines = new ArrayList<>(cells.size());
        for (int i = 0; i < cells.size(); i++) {
            int index = i;
            Line line = new LineArithmetic(
                            cells.get(i),
                            currency,
                            taxIncluded,
                            (column, problem) -> complaints.add(index, column, problem))
                    .line(shares.get(i));
            if (line != null) {
                lines.add(line);
            }
        }
        return lines;
    }

    private BigDecimal discount(Map<String, JsonNode> amounts, BigDecimal base, Complaints complaints) {
        BigDecimal stated = Money.round(number(amounts, "document_discount"), currency);
        BigDecimal byRate = Totals.taxOn(base, number(amounts, "document_discount_rate"), false, currency);
        if (stated.signum() == 0) {
            return byRate;
        } else if (stated.signum() < 0 || stated.compareTo(base) > 0) {
            complaints.add(WHOLE_DOCUMENT, "document_discount", "must lie between zero and the lines' sum, " + base);
            return BigDecimal.ZERO;
        } else if (byRate.signum() != 0 && !new Money(stated, currency).agreesWith(byRate)) {
            complaints.add(
                    WHOLE_DOCUMENT,
                    "document_discount_rate",
                    "makes a discount of " + byRate + ", but the row also states " + stated);
        }
        return stated;
    }

    /** Rounds the running sum, so that the shares come to the whole and none exceeds its line. */
    private List<BigDecimal> shares(BigDecimal whole, List<Line> lines) {
        List<BigDecimal> weights = lines.stream()
                .map(line -> line.amount(currency).max(BigDecimal.ZERO))
                .toList();
        BigDecimal all = weights.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        List<BigDecimal> shares = new ArrayList<>();
        BigDecimal passed = BigDecimal.ZERO;
        BigDecimal given = BigDecimal.ZERO;
        for (BigDecimal weight : weights) {
            passed = passed.add(weight);
            BigDecimal due = all.signum() == 0
                    ? BigDecimal.ZERO
                    : whole.multiply(passed).divide(all, Money.decimals(currency), RoundingMode.HALF_UP);
            shares.add(due.subtract(given));
            given = due;
        }
        return shares;
    }

    private void add(
            Map<String, Line> added,
            String column,
            String description,
            BigDecimal amount,
            Map<String, JsonNode> taxes,
            Complaints complaints) {
        if (amount.signum() == 0) {
            return;
        }
        Map<String, JsonNode> cells = new HashMap<>(
                Map.of("description", TextNode.valueOf(description), "unit_price", DecimalNode.valueOf(amount)));
        for (String tax : List.of("tax_rate", "tax_amount")) {
            cells.compute(tax, (name, absent) -> taxes.get("shipping_" + name));
        }
        Line line = lines(
                        List.of(cells),
                        List.of(BigDecimal.ZERO),
                        (index, tax, problem) -> complaints.add(WHOLE_DOCUMENT, "shipping_" + tax, problem))
                .get(0);
        added.put(column, taxByLine ? withOwnTax(line) : line);
    }

    private Line withOwnTax(Line line) {
        return line.taxAmount() != null || line.taxRate().signum() == 0
                ? line
                : line.withTax(
                        line.taxRate(), Totals.taxOn(line.amount(currency), line.taxRate(), taxIncluded, currency));
    }

    /** Beside taxed lines the document's tax is a check. Otherwise it gives one rate to all whose tax code allows a tax. */
    private List<Line> withDocumentTax(
            Priced priced, List<Map<String, JsonNode>> cells, BigDecimal stated, Complaints complaints) {
        BigDecimal tax = Money.round(stated, currency);
        List<Line> lines = priced.own();
        List<Integer> taxable = IntStream.range(0, lines.size())
                .filter(i -> !cells.get(i).containsKey("tax_name"))
                .boxed()
                .toList();
        if (!taxable.isEmpty() && lines.stream().allMatch(line -> line.taxRate().signum() == 0)) {
            Iterator<Line> taxed = withTaxOf(
                            tax.subtract(totals(priced.all()).tax()),
                            taxable.stream().map(lines::get).toList(),
                            complaints)
                    .iterator();
            List<Line> all = new ArrayList<>(lines);
            taxable.forEach(i -> all.set(i, taxed.next()));
            return all;
        }
        BigDecimal ofLines = totals(priced.all()).tax();
        if (ofLines.compareTo(tax) != 0) {
            complaints.add(WHOLE_DOCUMENT, "document_tax", "is not the tax of the lines, " + ofLines);
        }
        return lines;
    }

    private List<Line> withTaxOf(BigDecimal tax, List<Line> lines, Complaints complaints) {
        BigDecimal rate = lines(
                        List.of(Map.of(
                                "line_amount",
                                DecimalNode.valueOf(sum(lines)),
                                "tax_amount",
                                DecimalNode.valueOf(tax))),
                        List.of(BigDecimal.ZERO),
                        (line, column, problem) -> complaints.add(WHOLE_DOCUMENT, "document_tax", problem))
                .get(0)
                .taxRate();
        List<Line> rated = lines.stream().map(line -> line.withTax(rate, null)).toList();
        List<BigDecimal> shares = shares(tax, lines);
        return totals(rated).tax().compareTo(tax) == 0
                ? rated
                : IntStream.range(0, lines.size())
                        .mapToObj(i -> rated.get(i).withTax(rate, shares.get(i)))
                        .toList();
    }

    private static BigDecimal number(Map<String, JsonNode> cells, String column) {
        JsonNode value = cells.get(column);
        return value == null ? BigDecimal.ZERO : value.decimalValue();
    }
}
