package org.invoicerelay.pricing;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Totals;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** Makes a line from its cells, checking that the figures it states twice agree. With a {@code tax_name}, the rate is that of a tax code. */
record LineArithmetic(
        Map<String, JsonNode> cells, String currency, boolean taxIncluded, BiConsumer<String, String> faults) {
    private static final int FINEST_PRICE = 6;
    /** In minor units: how far a stated tax may be from the rate of its code, as people adjust it to match another system. */
    private static final int TAX_ADJUSTMENT = 3;

    /** Null if it has no amount.
     *
     * @param share its part of the document's discount */
    @Nullable
    Line line(BigDecimal share) {
        BigDecimal quantity = requireNonNullElse(number("quantity"), BigDecimal.ONE);
        BigDecimal price = number("unit_price");
        BigDecimal stated = number("line_amount");
        BigDecimal base = requireNonNullElse(number("base_quantity"), BigDecimal.ONE);
        if (base.signum() <= 0) {
            fault("base_quantity", "must be above zero");
            base = BigDecimal.ONE;
        }
        boolean perUnit = base.compareTo(BigDecimal.ONE) == 0;
        UnaryOperator<BigDecimal> forAll = perUnit ? quantity::multiply : times(quantity, base);
        BigDecimal gross = price == null ? stated : forAll.apply(price);
        if (gross == null) {
            fault("unit_price", "is required, or else line_amount");
            return null;
        }
        BigDecimal discount = discount(forAll, gross);
        BigDecimal amount = Money.round(gross.subtract(discount), currency);
        BigDecimal taxAmount = number("tax_amount");
        if (price != null && stated != null) {
            checkStatedAmount(stated, gross, amount, share);
        }
        if (price == null || !perUnit) {
            price = evenPrice(gross, quantity);
        }
        ObjectNode extras = Json.object();
        cells.forEach((column, value) -> {
            if (Coding.isExtraOfLine(column)) {
                extras.set(column, value);
            }
        });
        BigDecimal discountRate = share.signum() == 0 ? number("discount_rate") : null;
        return new Line(
                cells.containsKey("description") ? cells.get("description").asText() : null,
                quantity,
                price,
                gross,
                share.signum() == 0
                        ? discount
                        : Money.round(gross, currency).subtract(amount).add(share),
                discountRate == null || discountRate.signum() == 0 ? null : discountRate,
                taxRate(amount.subtract(share), taxAmount),
                taxAmount == null || taxAmount.signum() == 0 ? null : taxAmount,
                extras);
    }

    private static UnaryOperator<BigDecimal> times(BigDecimal quantity, BigDecimal base) {
        return price -> Money.plain(price.multiply(quantity).divide(base, 2 * FINEST_PRICE, RoundingMode.HALF_UP));
    }

    private BigDecimal discount(UnaryOperator<BigDecimal> forAll, BigDecimal gross) {
        Map<String, BigDecimal> ways = new LinkedHashMap<>();
        addIfGiven(ways, "discount_amount", amount -> amount);
        addIfGiven(ways, "unit_discount", forAll);
        addIfGiven(ways, "discount_rate", rate -> gross.multiply(rate).movePointLeft(2));
        BigDecimal discount = ways.values().stream().findFirst().orElse(BigDecimal.ZERO);
        ways.forEach((column, value) -> {
            if (!new Money(Money.round(discount, currency), currency).agreesWith(value)) {
                fault(
                        column,
                        "makes a discount of " + Money.round(value, currency) + ", but the row also states "
                                + discount.toPlainString());
            } else if (value.signum() != gross.signum() || value.abs().compareTo(gross.abs()) > 0) {
                fault(column, "must lie between zero and the line's amount, " + Money.round(gross, currency));
            }
        });
        return discount;
    }

    private void addIfGiven(Map<String, BigDecimal> ways, String column, UnaryOperator<BigDecimal> toAmount) {
        BigDecimal value = number(column);
        if (value != null && value.signum() != 0) {
            ways.put(column, toAmount.apply(value));
        }
    }

    /** Beside a price, line_amount is only a check, and exports state it before the discount, after it, or with tax. */
    private void checkStatedAmount(BigDecimal stated, BigDecimal gross, BigDecimal amount, BigDecimal share) {
        BigDecimal rounded = Money.round(stated, currency);
        BigDecimal left = amount.subtract(share);
        BigDecimal tax = requireNonNullElse(number("tax_amount"), BigDecimal.ZERO);
        if (Stream.of(gross, amount, left, taxIncluded ? left.subtract(tax) : left, left.add(tax))
                .noneMatch(reading -> Money.round(reading, currency).compareTo(rounded) == 0)) {
            fault("line_amount", "is not quantity × unit_price − discount, which is " + amount);
        }
    }

    private @Nullable BigDecimal evenPrice(BigDecimal gross, BigDecimal quantity) {
        if (quantity.signum() == 0) {
            if (gross.signum() != 0) {
                fault("quantity", "is zero, but the line has an amount");
            }
            return BigDecimal.ZERO;
        }
        BigDecimal price = gross.divide(quantity, FINEST_PRICE, RoundingMode.HALF_UP);
        return price.multiply(quantity).compareTo(gross) == 0 ? Money.plain(price) : null;
    }

    /** The stated rate, or the roundest rate that gives the stated tax. */
    private BigDecimal taxRate(BigDecimal amount, @Nullable BigDecimal taxAmount) {
        BigDecimal stated = number("tax_rate");
        if (taxAmount == null || (taxAmount.signum() == 0 && stated == null)) {
            return requireNonNullElse(stated, BigDecimal.ZERO);
        }
        Money tax = new Money(Money.round(taxAmount, currency), currency);
        if (stated != null) {
            if (!isTaxAt(stated, amount, tax, taxIncluded)) {
                fault(
                        "tax_amount",
                        "is not " + stated.toPlainString() + "% of the line's amount, " + amount
                                + (!taxIncluded && isTaxAt(stated, amount, tax, true)
                                        ? ", but fits a price that includes tax; if the prices do, set tax_included to yes"
                                        : ""));
            }
            return stated;
        }
        BigDecimal net = taxIncluded ? amount.subtract(taxAmount) : amount;
        if (net.signum() != taxAmount.signum() || taxAmount.abs().compareTo(net.abs()) > 0) {
            fault("tax_amount", "cannot be the tax on the line's amount, " + amount);
            return BigDecimal.ZERO;
        }
        BigDecimal rate = BigDecimal.ZERO;
        for (int decimals = 0; decimals <= FINEST_PRICE; decimals++) {
            rate = taxAmount.movePointRight(2).divide(net, decimals, RoundingMode.HALF_UP);
            if (rate.signum() != 0 && tax.agreesWith(Totals.taxOn(amount, rate, taxIncluded, currency))) {
                break;
            }
        }
        return Money.plain(rate);
    }

    private boolean isTaxAt(BigDecimal rate, BigDecimal amount, Money tax, boolean included) {
        Money expected = new Money(Totals.taxOn(amount, rate, included, currency), currency);
        return cells.containsKey("tax_name")
                ? expected.amount()
                                .subtract(tax.amount())
                                .abs()
                                .unscaledValue()
                                .compareTo(BigInteger.valueOf(tax.amount().signum() == 0 ? 0 : TAX_ADJUSTMENT))
                        <= 0
                : tax.agreesWith(expected.amount());
    }

    private @Nullable BigDecimal number(String column) {
        JsonNode value = cells.get(column);
        return value == null ? null : value.decimalValue();
    }

    private void fault(String column, String problem) {
        faults.accept(column, problem);
    }
}
