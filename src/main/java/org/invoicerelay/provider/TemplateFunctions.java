package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.invoicerelay.document.Money;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;

/** The functions that templates get beside JSLT's own. Those compute in doubles, and write dates by the default locale. */
final class TemplateFunctions {
    static final List<com.schibsted.spt.data.jslt.Function> ALL = List.of(
            new Named("from-minor", 2, TemplateFunctions::fromMinor),
            new Named("whole-units", 2, LineFunctions::wholeUnits),
            new Named("as-typed", 3, LineFunctions::asTyped),
            new Named("by-tax-rate", 1, LineFunctions::byTaxRate),
            new Named("by-tax-part", 2, LineFunctions::byTaxPart),
            new Named(
                    "inverse",
                    2,
                    arguments -> DecimalNode.valueOf(Money.plain(BigDecimal.ONE.divide(
                            arguments[0].decimalValue(), arguments[1].asInt(), RoundingMode.HALF_UP)))),
            new Named(
                    "minus",
                    2,
                    arguments ->
                            DecimalNode.valueOf(arguments[0].decimalValue().subtract(arguments[1].decimalValue()))),
            new Named("country-code", 1, TemplateFunctions::countryCode),
            new Named("iso-time", 1, TemplateFunctions::isoTime),
            new Named(
                    "epoch-seconds",
                    1,
                    arguments -> LongNode.valueOf(
                            Instant.parse(arguments[0].asText()).getEpochSecond())),
            new Named(
                    "local-day",
                    2,
                    arguments -> TextNode.valueOf(LocalDate.ofInstant(
                                    Instant.ofEpochSecond(arguments[0].asLong()), ZoneId.of(arguments[1].asText()))
                            .toString())),
            new Named(
                    "local-noon",
                    2,
                    arguments -> LongNode.valueOf(LocalDate.parse(arguments[0].asText())
                            .atTime(LocalTime.NOON)
                            .atZone(ZoneId.of(arguments[1].asText()))
                            .toEpochSecond())),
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

    /** Takes a country's English name or its code, and gives its two letters. What it does not know stays as it is. */
    private static JsonNode countryCode(JsonNode[] arguments) {
        String given = arguments[0].asText().equalsIgnoreCase("UK") ? "GB" : arguments[0].asText();
        return Stream.of(Locale.getISOCountries())
                .map(code -> new Locale("", code))
                .filter(country -> Stream.of(
                                country.getCountry(),
                                country.getISO3Country(),
                                country.getDisplayCountry(Locale.ENGLISH))
                        .anyMatch(given::equalsIgnoreCase))
                .findFirst()
                .<JsonNode>map(country -> TextNode.valueOf(country.getCountry()))
                .orElse(arguments[0]);
    }
}
