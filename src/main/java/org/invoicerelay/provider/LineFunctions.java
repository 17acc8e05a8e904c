package org.invoicerelay.provider;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.schibsted.spt.data.jslt.JsltException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The template functions that work on a model's lines. */
final class LineFunctions {
    private LineFunctions() {}

    /**
     * Takes a line and the name of one of its amounts. Gives a whole quantity and a price whose product is that amount,
     * so that no provider's rounding can change it.
     */
    static JsonNode wholeUnits(JsonNode[] arguments) {
        JsonNode line = arguments[0];
        BigDecimal amount = decimal(line, arguments[1].asText());
        BigDecimal quantity = decimal(line, "quantity");
        BigDecimal price = decimal(line, "unit_price");
        BigDecimal discount = decimal(line, "discount");
        boolean isPlain = quantity.signum() > 0
                && quantity.scale() <= 0
                && price.scale() <= amount.scale()
                && quantity.multiply(price).compareTo(amount) == 0;
        String description = line.path("description").asText("");
        String inWords = description + " (" + quantity.toPlainString() + " × " + price.toPlainString()
                + (discount.signum() == 0 ? "" : ", less " + discount.toPlainString()) + ")";
        boolean saysNothingNew =
                quantity.compareTo(BigDecimal.ONE) == 0 && discount.signum() == 0 && price.scale() <= amount.scale();
        String ofOneUnit = saysNothingNew ? description : inWords.strip();
        return Json.object()
                .put("description", textOrNull(isPlain ? description : ofOneUnit))
                .put("description_as_one_unit", textOrNull(ofOneUnit))
                .put("quantity", isPlain ? quantity : BigDecimal.ONE)
                .put("unit_price", isPlain ? price : amount);
    }

    /**
     * Takes a line, the name of one of its amounts, and what the provider's arithmetic allows. Gives the line's own quantity,
     * price and discount if the provider would get that amount from them, and otherwise the nearest figures that do.
     */
    static JsonNode asTyped(JsonNode[] arguments) {
        JsonNode line = arguments[0];
        JsonNode allowed = arguments[2];
        BigDecimal amount = decimal(line, arguments[1].asText());
        BigDecimal quantity = decimal(line, "typed_quantity");
        BigDecimal price = Money.plain(decimal(line, "unit_price"));
        BigDecimal discount = decimal(line, "discount");
        BigDecimal rate = Json.decimal(line.path("discount_rate"));
        Predicate<BigDecimal> givesAmount = figure -> (allowed.has("rounds-to")
                                ? figure.setScale(allowed.path("rounds-to").asInt(), RoundingMode.HALF_UP)
                                : figure)
                        .compareTo(amount)
                == 0;
        boolean hasPrice = quantity.compareTo(decimal(line, "quantity")) == 0;
        boolean quantityFits = quantity.signum() != 0
                && quantity.scale() <= allowed.path("quantity").asInt();
        String description = Json.text(line.path("typed_description"));
        if (hasPrice && quantityFits && price.scale() <= allowed.path("price").asInt()) {
            BigDecimal gross = quantity.multiply(price);
            ObjectNode typed = units(description, quantity, decimal(line, "unit_price"), amount);
            boolean takesDiscount = allowed.path("discount").asBoolean() && discount.signum() > 0;
            if (givesAmount.test(gross)) {
                return typed;
            } else if (takesDiscount
                    && rate != null
                    && rate.scale() <= 2
                    && givesAmount.test(gross.subtract(gross.multiply(rate).movePointLeft(2)))) {
                return typed.put("discount_rate", rate);
            } else if (takesDiscount && givesAmount.test(gross.subtract(discount))) {
                return typed.put("discount", discount);
            }
        }
        String inWords = Json.text(wholeUnits(arguments).path("description_as_one_unit"));
        // An item's quantity may move stock, so there the price gives way instead.
        if (quantityFits && (!hasPrice || line.has(Coding.ITEM))) {
            BigDecimal each =
                    Money.plain(amount.divide(quantity, allowed.path("price").asInt(), RoundingMode.HALF_UP));
            if (givesAmount.test(each.multiply(quantity))) {
                return units(hasPrice || discount.signum() != 0 ? inWords : description, quantity, each, amount);
            }
        }
        return units(inWords, BigDecimal.ONE, amount, amount);
    }

    private static ObjectNode units(
            @Nullable String description, BigDecimal quantity, BigDecimal price, BigDecimal amount) {
        return Json.object()
                .put("description", description)
                .put("quantity", quantity)
                .put("unit_price", price)
                .put("unit_price_minor", Money.plain(price.movePointRight(amount.scale())));
    }

    /**
     * Takes the lines, and by tax code the rates that it is made of, each with {@code id} and {@code percent}. Gives the sums for
     * each of those rates. The last rate of a code takes what rounding has left of our tax.
     */
    static JsonNode byTaxPart(JsonNode[] arguments) {
        Map<String, ObjectNode> parts = new LinkedHashMap<>();
        for (JsonNode sum : byTaxRate(arguments)) {
            JsonNode rates = arguments[1].path(sum.path("tax_code").asText());
            BigDecimal net = decimal(sum, "net");
            BigDecimal left = decimal(sum, "tax");
            for (int i = 0; i < rates.size(); i++) {
                String id = rates.get(i).path("id").asText();
                BigDecimal percent = Money.plain(
                        requireNonNullElse(Json.decimal(rates.get(i).path("percent")), decimal(sum, "tax_rate")));
                BigDecimal tax = i == rates.size() - 1
                        ? left
                        : net.multiply(percent).movePointLeft(2).setScale(net.scale(), RoundingMode.HALF_UP);
                left = left.subtract(tax);
                ObjectNode part = parts.computeIfAbsent(
                        id, any -> Json.object().put("id", id).put("percent", percent));
                part.put("net", part.path("net").decimalValue().add(net))
                        .put("tax", part.path("tax").decimalValue().add(tax));
            }
        }
        return Json.array().addAll(parts.values());
    }

    /** Takes the lines, and gives the sums of their net amounts and taxes for each rate and code. */
    static JsonNode byTaxRate(JsonNode[] arguments) {
        Map<Map.Entry<BigDecimal, String>, ObjectNode> sums = new TreeMap<>(
                Map.Entry.<BigDecimal, String>comparingByKey().thenComparing(Map.Entry.comparingByValue()));
        for (JsonNode line : arguments[0]) {
            ObjectNode sum = sums.computeIfAbsent(
                    Map.entry(decimal(line, "tax_rate"), line.path("tax_code").asText()),
                    key -> Json.object()
                            .put("tax_rate", key.getKey())
                            .put("tax_code", Json.text(line.path("tax_code"))));
            Stream.of("net", "tax")
                    .forEach(name -> sum.put(name, sum.path(name).decimalValue().add(decimal(line, name))));
        }
        return Json.array().addAll(sums.values());
    }

    /** Through {@code get}, by which the model notes that a field has been read. */
    private static BigDecimal decimal(JsonNode line, String name) {
        JsonNode value = line.get(name);
        if (value == null || !value.isNumber()) {
            throw new JsltException(
                    "a line's ." + name + " is needed here, and " + Words.shorten(line.toString(), 60) + " has none");
        }
        return value.decimalValue();
    }

    private static @Nullable String textOrNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
