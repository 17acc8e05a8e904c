package org.invoicerelay.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Totals;
import org.jspecify.annotations.Nullable;

/** Turns an export's withheld amount into the rate that providers take. */
final class Withholding {
    private static final int FINEST_RATE = 2;

    private Withholding() {}

    /** Gives the control total before withholding, since exports also state it after. */
    static @Nullable JsonNode settle(
            Map<String, JsonNode> fields, List<Line> lines, @Nullable JsonNode controlTotal, FaultList faults) {
        JsonNode stated = fields.remove("withholding_amount");
        if (stated == null || stated.decimalValue().signum() == 0 || lines.isEmpty()) {
            return controlTotal;
        }
        String currency = fields.getOrDefault("currency", TextNode.valueOf(Document.UNSTATED_CURRENCY))
                .asText();
        Totals totals = Totals.of(lines, currency, fields.containsKey("tax_included"), BigDecimal.ZERO);
        BigDecimal withheld = Money.round(stated.decimalValue().abs(), currency);
        BigDecimal net = totals.net().abs();
        Optional<BigDecimal> rate = (fields.containsKey("withholding_rate")
                        ? Stream.of(fields.get("withholding_rate").decimalValue())
                        : IntStream.rangeClosed(0, withheld.compareTo(net) < 0 ? FINEST_RATE : -1)
                                .mapToObj(decimals ->
                                        withheld.movePointRight(2).divide(net, decimals, RoundingMode.HALF_UP)))
                .filter(one -> Totals.taxOn(net, one, false, currency).compareTo(withheld) == 0)
                .findFirst();
        if (rate.isEmpty()) {
            faults.add("withholding_amount", "is not a withholding rate of the amount without tax, " + net);
            return controlTotal;
        }
        fields.put("withholding_rate", DecimalNode.valueOf(Money.plain(rate.get())));
        boolean statedAfter = controlTotal != null
                && Money.round(controlTotal.decimalValue(), currency)
                                .add(withheld)
                                .compareTo(totals.total())
                        == 0;
        return statedAfter ? DecimalNode.valueOf(totals.total()) : controlTotal;
    }
}
