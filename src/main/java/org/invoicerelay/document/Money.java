package org.invoicerelay.document;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** An amount with its currency. */
public record Money(BigDecimal amount, String currency) {

    /** Rounds half up to the currency's minor unit. */
    public static BigDecimal round(BigDecimal amount, String currency) {
        return amount.setScale(decimals(currency), RoundingMode.HALF_UP);
    }

    public static int decimals(String currency) {
        return Math.max(0, Currency.getInstance(currency).getDefaultFractionDigits());
    }

    /** The same value without trailing zeros and without an exponent, so that equal values are written alike. */
    public static BigDecimal plain(BigDecimal value) {
        BigDecimal stripped = value.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
    }

    public static Money ofMinorUnits(long units, String currency) {
        return new Money(BigDecimal.valueOf(units, decimals(currency)), currency);
    }

    /** Of the same currency. */
    public Money plus(Money other) {
        return new Money(amount.add(other.amount), currency);
    }

    /** One for each currency, in the order of their codes. */
    public static List<Money> sums(Stream<@Nullable Money> amounts) {
        Map<String, Money> sums = new TreeMap<>();
        amounts.filter(Objects::nonNull).forEach(amount -> sums.merge(amount.currency(), amount, Money::plus));
        return List.copyOf(sums.values());
    }

    public long minorUnits() {
        return round(amount, currency).unscaledValue().longValueExact();
    }

    public String display() {
        return Words.amount(amount) + " " + currency;
    }

    /** Such as "5.00 EUR + 7.00 USD". */
    public static String displayAll(Collection<Money> amounts) {
        return amounts.stream().map(Money::display).collect(Collectors.joining(" + "));
    }

    /** Providers round in their own way, so one minor unit either side counts as the same total. */
    public boolean agreesWith(BigDecimal other) {
        BigDecimal difference = round(other, currency).subtract(amount).abs();
        return difference.compareTo(BigDecimal.ONE.movePointLeft(decimals(currency))) <= 0;
    }
}
