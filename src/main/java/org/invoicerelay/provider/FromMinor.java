package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.schibsted.spt.data.jslt.Function;
import java.math.BigDecimal;
import org.invoicerelay.support.Json;

/** {@code from-minor(units, decimals)} in a template, where a division would be made in doubles. */
final class FromMinor implements Function {
    @Override
    public String getName() {
        return "from-minor";
    }

    @Override
    public int getMinArguments() {
        return 2;
    }

    @Override
    public int getMaxArguments() {
        return 2;
    }

    @Override
    public JsonNode call(JsonNode input, JsonNode[] arguments) {
        BigDecimal units = Json.decimal(arguments[0]);
        return units == null ? NullNode.getInstance() : DecimalNode.valueOf(units.movePointLeft(arguments[1].asInt()));
    }
}
