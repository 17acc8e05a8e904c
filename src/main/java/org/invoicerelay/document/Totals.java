package org.invoicerelay.document;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A document's sums, each rounded to the currency's minor unit.
 *
 * @param net the total without tax
 * @param total what the invoice is for: with tax, before withholding
 */
public record Totals(BigDecimal net, BigDecimal tax, BigDecimal total, BigDecimal withheld) {
    private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

    /** Tax is computed per rate on the sum of that rate's lines, except where a line states its own tax. */
    public static Totals of(List<Line> lines, String currency, boolean taxIncluded, BigDecimal withholdingRate) {
        BigDecimal zero = Money.round(BigDecimal.ZERO, currency);
        BigDecimal sum = zero;
        BigDecimal tax = zero;
        Map<BigDecimal, BigDecimal> sumByRate = new TreeMap<>();
        for (Line line : lines) {
            BigDecimal amount = line.amount(currency);
            sum = sum.add(amount);
            if (line.taxAmount() != null) {
                tax = tax.add(line.taxAmount());
            } else if (line.taxRate().signum() != 0) {
                sumByRate.merge(line.taxRate(), amount, BigDecimal::add);
            }
        }
        for (Map.Entry<BigDecimal, BigDecimal> rate : sumByRate.entrySet()) {
            tax = tax.add(taxOn(rate.getValue(), rate.getKey(), taxIncluded, currency));
        }
        tax = Money.round(tax, currency);
        BigDecimal net = taxIncluded ? sum.subtract(tax) : sum;
        return new Totals(net, tax, net.add(tax), taxOn(net, withholdingRate, false, currency));
    }

    public static BigDecimal taxOn(BigDecimal amount, BigDecimal rate, boolean included, String currency) {
        BigDecimal base = included ? HUNDRED.add(rate) : HUNDRED;
        return amount.multiply(rate).divide(base, Money.decimals(currency), RoundingMode.HALF_UP);
    }

    public BigDecimal payable() {
        return total.subtract(withheld);
    }
}
