package org.invoicerelay.provider.billgate;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.LinkedHashSet;
import java.util.Set;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.support.Json;

/** A line as Billgate takes it. All values are in their plain form, so that equal items are equal records. */
record Item(String description, BigDecimal quantity, BigDecimal unitPrice, BigDecimal vatRate, BigDecimal discount) {
    private static final String BAHT = "THB";
    private static final BigDecimal TWO = BigDecimal.valueOf(2);

    Item {
        quantity = Money.plain(quantity);
        unitPrice = Money.plain(unitPrice);
        vatRate = Money.plain(vatRate);
        discount = Money.plain(discount);
    }

    /** Billgate refuses two identical items, so they become one of the same value. */
    static Set<Item> uniqueItemsOf(Document document) {
        Set<Item> items = new LinkedHashSet<>();
        for (Line line : document.lines()) {
            Item item = of(line);
            // The doubled item may in turn equal one that is already there.
            while (items.remove(item)) {
                item = item.doubled();
            }
            items.add(item);
        }
        return items;
    }

    private static Item of(Line line) {
        BigDecimal price = line.unitPrice();
        BigDecimal billed = line.billedDiscount(BAHT);
        // Rounded, the discount on half a satang can exceed the line, and Billgate would round the rest to a credit.
        BigDecimal discount = billed.abs().compareTo(line.gross().abs()) > 0 ? line.gross() : billed;
        return price == null
                ? new Item(line.describeAsOneUnit(), BigDecimal.ONE, line.gross(), line.taxRate(), discount)
                : new Item(
                        requireNonNullElse(line.description(), ""), line.quantity(), price, line.taxRate(), discount);
    }

    private Item doubled() {
        BigDecimal exact = quantity.multiply(unitPrice).subtract(discount);
        BigDecimal rounded = Money.round(exact, BAHT);
        if (exact.compareTo(rounded) == 0) {
            return new Item(description, quantity.multiply(TWO), unitPrice, vatRate, discount.multiply(TWO));
        }
        // Twice a rounded amount is not the rounded double, so the rounded amount becomes the price.
        return new Item(
                description + " (" + quantity.toPlainString() + " × " + unitPrice.toPlainString() + ")",
                TWO,
                rounded,
                vatRate,
                BigDecimal.ZERO);
    }

    ObjectNode toModel() {
        ObjectNode model = Json.object()
                .put("description", description)
                .put("quantity", quantity)
                .put("unit_price", unitPrice)
                .put("discount", discount);
        // An invoice's zero is stated, lest Billgate apply a default; a template documents "none" as null.
        return model.put("vat_percent", vatRate)
                .put("vat_fraction", vatRate.signum() == 0 ? null : vatRate.movePointLeft(2));
    }
}
