package org.invoicerelay.sandbox.xero;

import static org.invoicerelay.sandbox.xero.XeroCompany.cents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;

/** Checks a sale's lines against the organisation's lists, and works out what Xero adds to them. */
record XeroLines(Books books, ObjectNode sale, int priceDecimals) {
    static final Shape LINE = Shape.object()
            .needs(Shape.text(1, 4000), "Description")
            .allows(Shape.NUMBER, "Quantity", "UnitAmount", "TaxAmount", "LineAmount", "DiscountRate", "DiscountAmount")
            .allows(Shape.TEXT, "AccountCode", "ItemCode", "TaxType")
            .allows(
                    Shape.listOf(Shape.object()
                            .needs(Shape.text(1, 100), "Name", "Option")
                            .takes("TrackingCategoryID TrackingOptionID")),
                    "Tracking")
            .takes("AccountID LineItemID Taxability SalesTaxCodeId TaxBreakdown");

    /** Gives the first fault, or else leaves the sale with its amounts. */
    Optional<String> complete() {
        BigDecimal sum = cents(BigDecimal.ZERO);
        BigDecimal tax = sum;
        for (JsonNode line : sale.path("LineItems")) {
            // A line with a description alone is text.
            Optional<String> fault = line.size() == 1 ? Optional.empty() : complete((ObjectNode) line);
            if (fault.isPresent()) {
                return fault;
            }
            sum = sum.add(line.path("LineAmount").decimalValue());
            tax = tax.add(line.path("TaxAmount").decimalValue());
        }
        BigDecimal net = isInclusive() ? sum.subtract(tax) : sum;
        sale.put("SubTotal", net).put("TotalTax", tax).put("Total", net.add(tax));
        return Optional.empty();
    }

    private Optional<String> complete(ObjectNode line) {
        JsonNode item = find("Items", "Code", line.path("ItemCode"));
        JsonNode account = find(
                "Accounts",
                "Code",
                line.has("AccountCode") ? line.path("AccountCode") : item.at("/SalesDetails/AccountCode"));
        JsonNode rate =
                find("TaxRates", "TaxType", line.has("TaxType") ? line.path("TaxType") : account.path("TaxType"));
        BigDecimal amount = amountOf(line);
        if (line.has("ItemCode") && !item.path("IsSold").asBoolean()) {
            return Optional.of("Item code '" + line.path("ItemCode").asText() + "' is not valid");
        } else if (!isActive(account)
                || account.path("Type").asText().equals("BANK")
                || account.path("SystemAccount").asText().equals("DEBTORS")) {
            return Optional.of(
                    "Account code '" + line.path("AccountCode").asText() + "' is not a valid code for this document.");
        } else if (!isActive(rate) || !rate.path("CanApplyToRevenue").asBoolean()) {
            return Optional.of(
                    "The TaxType code '" + line.path("TaxType").asText() + "' cannot be used with this account.");
        } else if (sale.has("CreditNoteNumber") && (line.has("DiscountRate") || line.has("DiscountAmount"))) {
            return Optional.of("Discounts are not supported on credit notes.");
        } else if (line.has("LineAmount")
                && line.path("LineAmount").decimalValue().compareTo(amount) != 0) {
            return Optional.of("The line total does not match the expected line total " + amount);
        } else if (line.path("Tracking").size() > 2) {
            return Optional.of("A line may have two tracking categories at most.");
        }
        // Xero drops an option that it does not have, and says nothing.
        List<JsonNode> tracking =
                line.path("Tracking").valueStream().filter(this::isOption).toList();
        line.putArray("Tracking").addAll(tracking);
        BigDecimal percent = rate.path("EffectiveRate").decimalValue();
        BigDecimal base = BigDecimal.valueOf(100).add(isInclusive() ? percent : BigDecimal.ZERO);
        line.put("AccountCode", account.path("Code").asText())
                .put("TaxType", rate.path("TaxType").asText())
                .put("LineAmount", amount)
                .put(
                        "TaxAmount",
                        line.has("TaxAmount")
                                ? cents(line.path("TaxAmount").decimalValue())
                                : amount.multiply(percent).divide(base, 2, RoundingMode.HALF_UP));
        return Optional.empty();
    }

    /** Rounds the line's quantity and price as Xero stores them. */
    private BigDecimal amountOf(ObjectNode line) {
        BigDecimal quantity =
                atMost(4, line.has("Quantity") ? line.path("Quantity").decimalValue() : BigDecimal.ONE);
        BigDecimal price = atMost(
                priceDecimals,
                line.path(line.has("UnitAmount") ? "UnitAmount" : "LineAmount").decimalValue());
        line.put("Quantity", quantity).put("UnitAmount", price);
        BigDecimal kept = BigDecimal.ONE.subtract(
                atMost(2, line.path("DiscountRate").decimalValue()).movePointLeft(2));
        return cents(quantity.multiply(price)
                .multiply(kept)
                .subtract(line.path("DiscountAmount").decimalValue()));
    }

    private static BigDecimal atMost(int decimals, BigDecimal value) {
        return value.setScale(Math.min(decimals, value.scale()), RoundingMode.HALF_UP);
    }

    private boolean isOption(JsonNode given) {
        return find("TrackingCategories", "Name", given.path("Name"))
                .path("Options")
                .valueStream()
                .anyMatch(option -> isActive(option) && option.path("Name").equals(given.path("Option")));
    }

    private JsonNode find(String list, String field, JsonNode value) {
        return books.all(list)
                .filter(one -> one.path(field).equals(value))
                .findFirst()
                .orElse(Json.object());
    }

    private boolean isInclusive() {
        return sale.path("LineAmountTypes").asText().equals("Inclusive");
    }

    private static boolean isActive(JsonNode record) {
        return record.path("Status").asText().equals("ACTIVE");
    }
}
