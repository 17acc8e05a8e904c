package org.invoicerelay.document;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.invoicerelay.provider.billgate.BillgateProcessor;
import org.invoicerelay.support.FormulaGuard;
import org.invoicerelay.support.Json;

@PropertyDefaults(tries = 500)
class MoneyPropertiesTest {
    /** A line in whole units: thousandths of a quantity, ten-thousandths of a price, per cent. */
    record Figures(long quantity, long price, int discount, int tax) {
        Line line() {
            BigDecimal gross = BigDecimal.valueOf(quantity, 3).multiply(BigDecimal.valueOf(price, 4));
            return new Line(
                    "x",
                    Money.plain(BigDecimal.valueOf(quantity, 3)),
                    Money.plain(BigDecimal.valueOf(price, 4)),
                    gross,
                    gross.multiply(BigDecimal.valueOf(discount, 2)),
                    discount == 0 ? null : BigDecimal.valueOf(discount),
                    BigDecimal.valueOf(tax),
                    null,
                    Json.object());
        }

        long cents() {
            return halfUp(quantity * price * (100 - discount), 10_000_000);
        }
    }

    private static long halfUp(long dividend, long divisor) {
        return (2 * dividend + divisor) / (2 * divisor);
    }

    @Provide
    Arbitrary<List<Figures>> lines() {
        return Combinators.combine(
                        Arbitraries.longs().between(1, 1_000_000),
                        Arbitraries.longs().between(1, 100_000_000),
                        Arbitraries.integers().between(0, 100),
                        Arbitraries.of(0, 5, 7))
                .as(Figures::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(12);
    }

    private static Document document(List<Figures> figures, boolean included) {
        return new Document(
                new Identity("billgate", "invoice.create", "A"),
                Json.object().put("currency", "THB").put("tax_included", included),
                figures.stream().map(Figures::line).toList(),
                LocalDate.of(2027, 1, 1));
    }

    @Property(seed = "1")
    void totalsAgreeWithWholeNumberArithmetic(@ForAll("lines") List<Figures> figures, @ForAll boolean included) {
        Map<Integer, Long> byRate =
                figures.stream().collect(Collectors.groupingBy(Figures::tax, Collectors.summingLong(Figures::cents)));
        long tax = byRate.entrySet().stream()
                .mapToLong(rate -> halfUp(rate.getValue() * rate.getKey(), included ? 100 + rate.getKey() : 100))
                .sum();

        Totals totals = document(figures, included).totals();

        assertThat(totals.tax()).isEqualTo(BigDecimal.valueOf(tax, 2));
        assertThat(totals.total())
                .isEqualTo(BigDecimal.valueOf(
                        figures.stream().mapToLong(Figures::cents).sum() + (included ? 0 : tax), 2));
    }

    @Property(seed = "2")
    void theStoredFormKeepsTheTotalsAndIgnoresTheOrderOfLines(@ForAll("lines") List<Figures> figures) {
        Document document = document(figures, false);
        List<Figures> reversed = new ArrayList<>(figures);
        Collections.reverse(reversed);

        assertThat(Document.fromContent(document.identity(), document.content(), document.receivedOn())
                        .totals())
                .isEqualTo(document.totals());
        assertThat(Document.differences(
                        document.content(), document(reversed, false).content()))
                .isEmpty();
        assertThat(Document.differences(
                        document.content(),
                        document(figures.subList(1, figures.size()), false).content()))
                .isNotEmpty();
    }

    @Property(seed = "3")
    void billgatesUniqueItemsAreWorthWhatTheLinesAre(@ForAll("lines") List<Figures> figures) {
        List<Figures> repeated = Stream.of(figures, figures, figures.subList(0, 1))
                .flatMap(List::stream)
                .toList();
        ObjectNode model = Json.object();

        new BillgateProcessor().compute(null, document(repeated, false), model);

        assertThat(model.path("items").valueStream()).doesNotHaveDuplicates();
        assertThat(model.path("items")
                        .valueStream()
                        .mapToLong(item -> new Money(
                                        item.path("quantity")
                                                .decimalValue()
                                                .multiply(
                                                        item.path("unit_price").decimalValue())
                                                .subtract(item.path("discount").decimalValue()),
                                        "THB")
                                .minorUnits())
                        .sum())
                .isEqualTo(repeated.stream().mapToLong(Figures::cents).sum());
    }

    @Property(seed = "4")
    void aGuardedCellReadsBackAsItWasAndIsNoFormula(
            @ForAll @Chars({'=', '+', '-', '@', '\'', ' ', '1', 'a'}) @StringLength(max = 5) String cell) {
        assertThat(FormulaGuard.unguard(FormulaGuard.guard(cell))).isEqualTo(cell);
        assertThat(FormulaGuard.guard(cell)).doesNotMatch(" *([=+@].*|-.*[^1].*)");
    }
}
