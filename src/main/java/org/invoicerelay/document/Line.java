package org.invoicerelay.document;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.Map;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * One line of a document.
 *
 * @param unitPrice null when the line's amount does not divide evenly by its quantity
 * @param gross quantity times price, not rounded
 * @param discount not rounded
 * @param taxAmount the tax that the sender states for this line, if it does
 * @param extras its codes, its service dates and the vendor's own line columns
 */
public record Line(
        @Nullable String description,
        BigDecimal quantity,
        @Nullable BigDecimal unitPrice,
        BigDecimal gross,
        BigDecimal discount,
        @Nullable BigDecimal discountRate,
        BigDecimal taxRate,
        @Nullable BigDecimal taxAmount,
        ObjectNode extras) {

    public BigDecimal amount(String currency) {
        return Money.round(gross.subtract(discount), currency);
    }

    /** The discount as stated; one that comes from a rate is rounded so that the rounded figures add up. */
    public BigDecimal billedDiscount(String currency) {
        return discountRate == null ? discount : Money.round(gross, currency).subtract(amount(currency));
    }

    /** With the other sign, which goes to the quantity only if that is below zero. */
    public Line negated() {
        boolean byQuantity = quantity.signum() < 0;
        return new Line(
                description,
                byQuantity ? quantity.negate() : quantity,
                unitPrice == null || byQuantity ? unitPrice : unitPrice.negate(),
                gross.negate(),
                discount.negate(),
                discountRate,
                taxRate,
                taxAmount == null ? null : taxAmount.negate(),
                extras);
    }

    public Line withoutStatedTax() {
        return withTax(taxRate, null);
    }

    public Line withTax(BigDecimal rate, @Nullable BigDecimal amount) {
        return new Line(description, quantity, unitPrice, gross, discount, discountRate, rate, amount, extras);
    }

    /** The description, with quantity and price in words, for a provider that gets this line as a single unit. */
    public String describeAsOneUnit() {
        String price = unitPrice == null ? "" : " " + unitPrice.toPlainString();
        return requireNonNullElse(description, "") + " (" + quantity.toPlainString() + " ×" + price + ")";
    }

    /** The stored form. Fingerprints are made of it, so a value that is absent or zero must stay unwritten. */
    ObjectNode toJson() {
        ObjectNode json = Json.object();
        if (description != null) {
            json.put("description", description);
        }
        json.put("quantity", Money.plain(quantity));
        if (unitPrice != null) {
            json.put("unit_price", Money.plain(unitPrice));
        } else {
            json.put("line_amount", Money.plain(gross));
        }
        putUnlessZero(json, "discount_amount", discount);
        putUnlessZero(json, "discount_rate", discountRate);
        putUnlessZero(json, "tax_rate", taxRate);
        putUnlessZero(json, "tax_amount", taxAmount);
        json.setAll(extras);
        return json;
    }

    static Line fromJson(JsonNode json) {
        BigDecimal quantity = json.path("quantity").decimalValue();
        BigDecimal unitPrice = Json.decimal(json.path("unit_price"));
        ObjectNode extras = Json.object();
        for (Map.Entry<String, JsonNode> field : json.properties()) {
            if (Coding.isExtraOfLine(field.getKey())) {
                extras.set(field.getKey(), field.getValue());
            }
        }
        return new Line(
                Json.text(json.path("description")),
                quantity,
                unitPrice,
                unitPrice == null ? json.path("line_amount").decimalValue() : quantity.multiply(unitPrice),
                json.path("discount_amount").decimalValue(),
                Json.decimal(json.path("discount_rate")),
                json.path("tax_rate").decimalValue(),
                Json.decimal(json.path("tax_amount")),
                extras);
    }

    private static void putUnlessZero(ObjectNode json, String name, @Nullable BigDecimal value) {
        if (value != null && value.signum() != 0) {
            json.put(name, Money.plain(value));
        }
    }
}
