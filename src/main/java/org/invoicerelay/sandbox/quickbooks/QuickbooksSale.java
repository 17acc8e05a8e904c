package org.invoicerelay.sandbox.quickbooks;

import static org.invoicerelay.sandbox.quickbooks.QuickbooksCompany.REF;
import static org.invoicerelay.sandbox.quickbooks.QuickbooksStandIn.fault;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** Checks an invoice or a credit memo against the company's lists, and works out what QuickBooks adds to it. */
record QuickbooksSale(QuickbooksCompany company, ObjectNode sale) {
    private static final Shape LINE = Shape.object()
            .needs(
                    Shape.matching("SalesItemLineDetail|DescriptionOnly|DiscountLineDetail|SubTotalLineDetail"),
                    "DetailType")
            .allows(Shape.NUMBER, "Amount", "LineNum")
            .allows(
                    Shape.object()
                            .allows(REF, "ItemRef", "TaxCodeRef", "ClassRef", "ItemAccountRef", "TaxClassificationRef")
                            .allows(Shape.NUMBER, "Qty", "UnitPrice")
                            .allows(Shape.DATE, "ServiceDate")
                            .takes("TaxInclusiveAmt DiscountAmt DiscountRate MarkupInfo"),
                    "SalesItemLineDetail")
            .allows(Shape.text(0, 4000), "Description")
            .takes("Id DescriptionLineDetail DiscountLineDetail SubTotalLineDetail LinkedTxn");
    private static final Shape TAX_LINE = Shape.object()
            .needs(Shape.matching("TaxLineDetail"), "DetailType")
            .needs(Shape.NUMBER, "Amount")
            .needs(
                    Shape.object()
                            .needs(REF, "TaxRateRef")
                            .needs(Shape.NUMBER, "NetAmountTaxable")
                            .allows(Shape.NUMBER, "TaxPercent")
                            .allows(Shape.FLAG, "PercentBased"),
                    "TaxLineDetail");
    private static final Shape CUSTOM_FIELD = Shape.object()
            .needs(Shape.matching("[123]"), "DefinitionId")
            .needs(Shape.matching("StringType"), "Type")
            .allows(Shape.text(0, 31), "StringValue", "Name");
    static final Shape SHAPE = Shape.object()
            .needs(REF, "CustomerRef")
            .needs(Shape.listOf(LINE), "Line")
            .allows(Shape.text(1, 21), "DocNumber")
            .allows(Shape.text(1, 15), "PONumber")
            .allows(Shape.text(1, 4000), "PrivateNote")
            .allows(Shape.DATE, "TxnDate", "DueDate", "ShipDate")
            .allows(Shape.NUMBER, "ExchangeRate", "Deposit")
            .allows(
                    REF,
                    "CurrencyRef",
                    "DepartmentRef",
                    "ClassRef",
                    "SalesTermRef",
                    "ShipMethodRef",
                    "DepositToAccountRef")
            .allows(Shape.object().needs(Shape.text(1, 1000), "value"), "CustomerMemo")
            .allows(Shape.listOf(CUSTOM_FIELD), "CustomField")
            .allows(Shape.matching("TaxExcluded|TaxInclusive|NotApplicable"), "GlobalTaxCalculation")
            .allows(
                    Shape.object()
                            .allows(Shape.NUMBER, "TotalTax")
                            .allows(Shape.listOf(TAX_LINE), "TaxLine")
                            .allows(REF, "TxnTaxCodeRef"),
                    "TxnTaxDetail")
            .takes("""
AutoDocNumber BillAddr ShipAddr ShipFromAddr BillEmail BillEmailCc BillEmailBcc EmailStatus PrintStatus TrackingNum
ApplyTaxAfterDiscount AllowOnlinePayment AllowOnlineCreditCardPayment AllowOnlineACHPayment AllowIPNPayment LinkedTxn
PaymentMethodRef ProjectRef InvoiceRef TransactionLocationType TxnSource""");

    /** The sale, or else a fault. */
    ObjectNode completed() {
        if (!isKnown(Entity.DEPARTMENT, sale.path("DepartmentRef"))
                || !isKnown(Entity.TERM, sale.path("SalesTermRef"))
                || !sale.at("/TxnTaxDetail/TaxLine")
                        .valueStream()
                        .allMatch(tax -> isKnown(Entity.TAX_RATE, tax.at("/TaxLineDetail/TaxRateRef")))) {
            return fault(2500, "Invalid Reference Id : Department, Term or TaxRate");
        }
        BigDecimal net = BigDecimal.ZERO;
        BigDecimal tax = BigDecimal.ZERO;
        for (JsonNode line : sale.path("Line")) {
            JsonNode detail = line.path("SalesItemLineDetail");
            BigDecimal amount = line.path("Amount").decimalValue();
            BigDecimal percent = percentOf(detail.path("TaxCodeRef"));
            if (!detail.has("ItemRef")) {
                // Without an item it is a note, and its amount is ignored.
                net = line.has("DiscountLineDetail") ? net.subtract(amount) : net;
                continue;
            } else if (company.referred(Entity.ITEM, detail.path("ItemRef"))
                            .filter(item -> item.has("IncomeAccountRef"))
                            .isEmpty()
                    || !isKnown(Entity.CLASS, detail.path("ClassRef"))) {
                return fault(2500, "Invalid Reference Id : Item or Class");
            } else if (percent == null) {
                return fault(6000, "Make sure all your transactions have a valid tax code before you save.");
            } else if (detail.has("UnitPrice")
                    && cents(detail.path("Qty")
                                            .decimalValue()
                                            .multiply(detail.path("UnitPrice").decimalValue()))
                                    .compareTo(amount)
                            != 0) {
                return fault(6070, "Amount is not equal to UnitPrice * Qty");
            }
            net = net.add(amount);
            tax = tax.add(amount.multiply(percent).movePointLeft(2));
        }
        tax = statedTax().orElse(cents(tax));
        sale.withObjectProperty("TxnTaxDetail").put("TotalTax", tax);
        // Whatever the currency, a rate that is left out is 1.
        sale.putIfAbsent("ExchangeRate", IntNode.valueOf(1));
        return sale.put("TotalAmt", net.add(tax));
    }

    /** In the US the total overrides the automatic tax. Elsewhere only the lines for each rate do. */
    private Optional<BigDecimal> statedTax() {
        return isInUs()
                ? Optional.ofNullable(Json.decimal(sale.at("/TxnTaxDetail/TotalTax")))
                : sale.at("/TxnTaxDetail/TaxLine")
                        .valueStream()
                        .map(tax -> tax.path("Amount").decimalValue())
                        .reduce(BigDecimal::add);
    }

    /** Null if the company has no such code. */
    private @Nullable BigDecimal percentOf(JsonNode code) {
        if (isInUs()) {
            return Map.of(
                            "NON",
                            BigDecimal.ZERO,
                            "TAX",
                            company.country().path("sales-tax").decimalValue())
                    .get(code.path("value").asText("NON"));
        }
        return company.referred(Entity.TAX_CODE, code)
                .map(known -> known.at("/SalesTaxRateList/TaxRateDetail")
                        .valueStream()
                        .flatMap(detail -> company.referred(Entity.TAX_RATE, detail.path("TaxRateRef")).stream())
                        .map(rate -> rate.path("RateValue").decimalValue())
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .orElse(null);
    }

    private boolean isInUs() {
        return company.country().has("sales-tax");
    }

    private boolean isKnown(Entity entity, JsonNode reference) {
        return reference.isMissingNode() || company.referred(entity, reference).isPresent();
    }

    private static BigDecimal cents(BigDecimal amount) {
        return amount.setScale(2, RoundingMode.HALF_UP);
    }
}
