package org.invoicerelay.provider.wisecp;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.support.Json;

/**
 * Lines in the one form that every installation bills rightly: a single unit at the line's amount, above zero. A negative
 * line becomes a discount, and a free one is named in its neighbour's description.
 */
final class WisecpItems {
    private WisecpItems() {}

    static ArrayNode of(Document document) {
        String currency = document.currency();
        List<ObjectNode> items = new ArrayList<>();
        List<Line> others = new ArrayList<>();
        for (Line line : document.lines()) {
            BigDecimal gross = Money.round(line.gross(), currency);
            if (gross.signum() <= 0) {
                others.add(line);
                continue;
            }
            ObjectNode item = Json.object().setAll(line.extras());
            items.add(item.put("sequence", items.size() + 1)
                    .put(
                            "description",
                            line.quantity().compareTo(BigDecimal.ONE) == 0
                                    ? line.description()
                                    : line.describeAsOneUnit())
                    .put("quantity", BigDecimal.ONE)
                    .put("unit_price", gross)
                    .put("gross", gross)
                    .putNull("discount")
                    .putNull("discount_rate"));
            if (line.discount().signum() != 0) {
                item.put("discount", gross.subtract(line.amount(currency))).put("discount_rate", line.discountRate());
            }
        }
        for (Line other : items.isEmpty() ? List.<Line>of() : others) {
            if (other.amount(currency).signum() == 0) {
                items.get(0)
                        .put(
                                "description",
                                items.get(0).path("description").asText() + "; " + other.description() + " (0)");
            } else {
                deduct(other, other.amount(currency).negate(), items);
            }
        }
        return Json.array().addAll(items);
    }

    private static void deduct(Line credit, BigDecimal amount, List<ObjectNode> items) {
        BigDecimal left = amount;
        for (ObjectNode item : items) {
            BigDecimal before = item.path("discount").decimalValue();
            BigDecimal part = left.min(item.path("gross").decimalValue().subtract(before));
            if (part.signum() > 0) {
                String reason = item.path("wisecp.discount_description").asText(before.signum() == 0 ? "" : "Discount");
                item.put("discount", before.add(part))
                        .putNull("discount_rate")
                        .put(
                                "wisecp.discount_description",
                                (reason.isEmpty() ? "" : reason + "; ") + credit.description());
                left = left.subtract(part);
            }
        }
    }
}
