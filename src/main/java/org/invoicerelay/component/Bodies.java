package org.invoicerelay.component;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** Message bodies that Simple, camel-sql and Jackson can all read. */
final class Bodies {
    private static final TypeReference<Map<String, @Nullable Object>> MAP = new TypeReference<>() {};

    private Bodies() {}

    /** The result columns in their order: amounts are BigDecimals, attempts an Integer, and the rest text or null. */
    static Map<String, @Nullable Object> ofResult(ObjectNode fields) {
        fields.propertyStream()
                .filter(field ->
                        field.getKey().startsWith("amount_") && field.getValue().isNumber())
                .forEach(field ->
                        field.setValue(DecimalNode.valueOf(field.getValue().decimalValue())));
        return Json.MAPPER.convertValue(fields, MAP);
    }

    /** A sum in a currency without decimals would otherwise be an Integer. */
    static Map<String, @Nullable Object> ofSummary(ObjectNode summary) {
        Stream.of("sums", "credits")
                .flatMap(key -> summary.path(key).valueStream())
                .forEach(sums -> sums.properties()
                        .forEach(sum ->
                                sum.setValue(DecimalNode.valueOf(sum.getValue().decimalValue()))));
        return Json.MAPPER.convertValue(summary, MAP);
    }
}
