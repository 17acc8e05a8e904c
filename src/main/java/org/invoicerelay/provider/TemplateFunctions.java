package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.schibsted.spt.data.jslt.JsltException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.invoicerelay.document.Money;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The functions that templates get beside JSLT's own. Those compute in doubles, and write dates by the default locale. */
final class TemplateFunctions {
    static final List<com.schibsted.spt.data.jslt.Function> ALL = List.of(
            new Named("from-minor", 2, TemplateFunctions::fromMinor),
            new Named("whole-units", 2, TemplateFunctions::wholeUnits),
            new Named("by-tax-rate", 1, TemplateFunctions::byTaxRate),
            new Named("iso-time", 1, TemplateFunctions::isoTime),
            new Named(
                    "epoch-seconds",
                    1,
                    arguments -> LongNode.valueOf(
                            Instant.parse(arguments[0].asText()).getEpochSecond())),
            new Named("refuse", 2, arguments -> {
                throw new CellFault(arguments[0].asText(), arguments[1].asText());
            }));

    private TemplateFunctions() {}

    /** A template's objection to one column of a document. */
    static final class CellFault extends Refusal {
        private static final long serialVersionUID = 1L;

        final String column;
        final String problem;

        CellFault(String column, String problem) {
            super(column + ": " + problem);
            this.column = column;
            this.problem = problem;
        }
    }

    private record Named(String name, int count, Function<JsonNode[], JsonNode> body)
            implements com.schibsted.spt.data.jslt.Function {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public int getMinArguments() {
            return count;
        }

        @Override
        public int getMaxArguments() {
            return count;
        }

        @Override
        public JsonNode call(JsonNode input, JsonNode[] arguments) {
            return body.apply(arguments);
        }
    }

    /** Takes minor units, and a number of decimals or a currency's code. */
    private static JsonNode fromMinor(JsonNode[] arguments) {
        BigDecimal units = Json.decimal(arguments[0]);
        if (units == null) {
            return NullNode.getInstance();
        }
        String unit = arguments[1].asText().toUpperCase(Locale.ROOT);
        try {
            return DecimalNode.valueOf(
                    units.movePointLeft(unit.matches("[A-Z]{3}") ? Money.decimals(unit) : arguments[1].asInt()));
        } catch (IllegalArgumentException unknownCurrency) {
            return NullNode.getInstance();
        }
    }

    private static JsonNode isoTime(JsonNode[] arguments) {
        BigDecimal seconds = Json.decimal(arguments[0]);
        return seconds == null
                ? NullNode.getInstance()
                : TextNode.valueOf(Instant.ofEpochSecond(seconds.longValue()).toString());
    }

    /**
     * Takes a line and the name of one of its amounts. Gives a whole quantity and a price whose product is that amount,
     * so that no provider's rounding can change it.
     */
    private static JsonNode wholeUnits(JsonNode[] arguments) {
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
        boolean saysNothingNew = quantity.compareTo(BigDecimal.ONE) == 0 && discount.signum() == 0;
        String ofOneUnit = saysNothingNew ? description : inWords.strip();
        return Json.object()
                .put("description", textOrNull(isPlain ? description : ofOneUnit))
                .put("description_as_one_unit", textOrNull(ofOneUnit))
                .put("quantity", isPlain ? quantity : BigDecimal.ONE)
                .put("unit_price", isPlain ? price : amount);
    }

    /** Takes the lines, and gives the sums of their net amounts and taxes for each rate. */
    private static JsonNode byTaxRate(JsonNode[] arguments) {
        Map<BigDecimal, ObjectNode> sums = new TreeMap<>();
        for (JsonNode line : arguments[0]) {
            ObjectNode sum = sums.computeIfAbsent(
                    decimal(line, "tax_rate"),
                    rate -> Json.object().put("tax_rate", rate).put("tax_code", Json.text(line.path("tax_code"))));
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
