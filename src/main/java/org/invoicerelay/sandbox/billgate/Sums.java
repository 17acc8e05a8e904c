package org.invoicerelay.sandbox.billgate;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import java.util.TreeMap;

/** Billgate's own arithmetic, from a request's items. Rates are fractions. */
record Sums(BigDecimal vat, BigDecimal total, BigDecimal withheld) {
    static Sums ofSale(JsonNode sale) {
        Map<BigDecimal, BigDecimal> byRate = new TreeMap<>();
        sale.path("items")
                .forEach(item -> byRate.merge(
                        item.path("vat_rate").decimalValue().movePointLeft(2),
                        amount(item, "/unit_price", "/discount_amount"),
                        BigDecimal::add));
        return of(
                byRate,
                sale.path("vat_included").asBoolean(),
                sale.path("withholding_tax_rate").decimalValue().movePointLeft(2));
    }

    static Sums ofTemplate(JsonNode template) {
        Map<BigDecimal, BigDecimal> byRate = new TreeMap<>();
        template.path("items")
                .forEach(item -> byRate.merge(
                        item.path("vat_rate").decimalValue(),
                        amount(item, "/price_per_item", "/discount/total"),
                        BigDecimal::add));
        return of(
                byRate,
                template.path("is_vat_included").asBoolean(),
                template.at("/withholding_tax/on").asBoolean()
                        ? template.at("/withholding_tax/rate").decimalValue()
                        : BigDecimal.ZERO);
    }

    private static BigDecimal amount(JsonNode item, String price, String discount) {
        return item.path("quantity")
                .decimalValue()
                .multiply(item.at(price).decimalValue())
                .subtract(item.at(discount).decimalValue())
                .setScale(2, RoundingMode.HALF_UP);
    }

    private static Sums of(Map<BigDecimal, BigDecimal> byRate, boolean included, BigDecimal withholding) {
        BigDecimal vat = byRate.entrySet().stream()
                .map(rate -> rate.getValue()
                        .multiply(rate.getKey())
                        .divide(included ? BigDecimal.ONE.add(rate.getKey()) : BigDecimal.ONE, 2, RoundingMode.HALF_UP))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        BigDecimal total = byRate.values().stream().reduce(included ? BigDecimal.ZERO : vat, BigDecimal::add);
        return new Sums(vat, total, total.subtract(vat).multiply(withholding).setScale(2, RoundingMode.HALF_UP));
    }

    BigDecimal payable() {
        return total.subtract(withheld);
    }
}
