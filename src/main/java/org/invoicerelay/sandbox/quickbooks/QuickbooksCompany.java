package org.invoicerelay.sandbox.quickbooks;

import static org.invoicerelay.sandbox.quickbooks.QuickbooksStandIn.fault;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** One company outside the US. Each change gives the object, or else a fault. */
record QuickbooksCompany(Books books) {
    private static final Shape REF = Shape.object().needs(Shape.TEXT, "value");
    private static final Shape CUSTOMER = Shape.object()
            .needs(Shape.matching("[^:]{1,500}"), "DisplayName")
            .allows(Shape.TEXT, "Notes")
            .allows(REF, "CurrencyRef")
            .allows(Shape.ANY, "PrimaryEmailAddr", "PrimaryPhone", "BillAddr");
    private static final Shape LINE = Shape.object()
            .needs(Shape.matching("SalesItemLineDetail"), "DetailType")
            .needs(Shape.NUMBER, "Amount")
            .needs(
                    Shape.object()
                            .allows(REF, "ItemRef")
                            .needs(REF, "TaxCodeRef")
                            .needs(Shape.NUMBER, "Qty", "UnitPrice"),
                    "SalesItemLineDetail")
            .allows(Shape.text(0, 4000), "Description");
    private static final Shape TAX_LINE = Shape.object()
            .needs(Shape.matching("TaxLineDetail"), "DetailType")
            .needs(Shape.NUMBER, "Amount")
            .needs(
                    Shape.object()
                            .needs(Shape.object().needs(Shape.matching("rate-\\d+"), "value"), "TaxRateRef")
                            .needs(Shape.NUMBER, "NetAmountTaxable")
                            .allows(Shape.NUMBER, "TaxPercent")
                            .allows(Shape.FLAG, "PercentBased"),
                    "TaxLineDetail");
    private static final Shape SALE = Shape.object()
            .needs(REF, "CustomerRef")
            .needs(Shape.listOf(LINE), "Line")
            .allows(Shape.text(1, 21), "DocNumber")
            .allows(Shape.DATE, "TxnDate", "DueDate")
            .allows(REF, "CurrencyRef", "CustomerMemo")
            .allows(Shape.matching("TaxExcluded"), "GlobalTaxCalculation")
            .allows(
                    Shape.object().needs(Shape.NUMBER, "TotalTax").needs(Shape.listOf(TAX_LINE), "TaxLine"),
                    "TxnTaxDetail");
    private static final Shape PAYMENT = Shape.object()
            .needs(REF, "CustomerRef")
            .needs(Shape.between("0", "0"), "TotalAmt")
            .needs(
                    Shape.listOf(Shape.object()
                            .needs(Shape.between("0.01", "999999999"), "Amount")
                            .needs(Shape.listOf(Shape.object().needs(Shape.TEXT, "TxnId", "TxnType")), "LinkedTxn")),
                    "Line")
            .allows(REF, "CurrencyRef")
            .allows(Shape.DATE, "TxnDate");

    QuickbooksCompany {
        if (books.find(Entity.ITEM.kind, "1").isEmpty()) {
            books.add(
                    Entity.ITEM.kind,
                    1,
                    Json.object()
                            .put("Id", "1")
                            .put("Name", "Services")
                            .put("Type", "Service")
                            .put("Active", true));
            books.add(Entity.CUSTOMER.kind, 22, Json.object().put("Id", "22").put("DisplayName", "Sandbox Customer"));
            new TreeMap<>(Map.of(3, "20.0% S", 8, "5.0% R", 10, "0.0% Z"))
                    .forEach((id, name) -> books.add(
                                    Entity.TAX_CODE.kind,
                                    id,
                                    Json.object()
                                            .put("Id", id.toString())
                                            .put("Name", name)
                                            .put("Active", true))
                            .withArray("/SalesTaxRateList/TaxRateDetail")
                            .addObject()
                            .putObject("TaxRateRef")
                            .put("value", "rate-" + id));
        }
    }

    ObjectNode create(Entity entity, JsonNode given) {
        return switch (entity) {
            case CUSTOMER ->
                guard(
                        CUSTOMER,
                        given,
                        () -> books.all(entity.kind)
                                        .anyMatch(other -> other.path("DisplayName")
                                                .asText()
                                                .equalsIgnoreCase(given.path("DisplayName")
                                                        .asText()))
                                ? fault(6240, "The name supplied already exists.")
                                : add(entity, given.deepCopy()));
            case INVOICE, CREDIT_MEMO -> guard(SALE, given, () -> createSale(entity, given));
            case PAYMENT -> guard(PAYMENT, given, () -> link(given));
            case ITEM, TAX_CODE -> fault(500, "Unsupported Operation");
        };
    }

    private ObjectNode createSale(Entity entity, JsonNode given) {
        ObjectNode customer =
                referred(Entity.CUSTOMER, given.path("CustomerRef")).orElse(null);
        if (customer == null) {
            return fault(2500, "Invalid Reference Id : Customer");
        }
        BigDecimal total = given.at("/TxnTaxDetail/TaxLine")
                .valueStream()
                .map(tax -> tax.path("Amount").decimalValue())
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        for (JsonNode line : given.path("Line")) {
            JsonNode detail = line.path("SalesItemLineDetail");
            BigDecimal amount = line.path("Amount").decimalValue();
            boolean isNote = !detail.has("ItemRef");
            if ((!isNote && referred(Entity.ITEM, detail.path("ItemRef")).isEmpty())
                    || (!detail.at("/TaxCodeRef/value").asText().equals("NON")
                            && referred(Entity.TAX_CODE, detail.path("TaxCodeRef"))
                                    .isEmpty())) {
                return fault(2500, "Invalid Reference Id : Item or TaxCode");
            } else if (detail.path("Qty")
                            .decimalValue()
                            .multiply(detail.path("UnitPrice").decimalValue())
                            .compareTo(amount)
                    != 0) {
                return fault(6070, "Amount is not equal to UnitPrice * Qty");
            }
            total = isNote ? total : total.add(amount);
        }
        ObjectNode sale = given.<ObjectNode>deepCopy()
                .put("TotalAmt", total)
                .put(entity == Entity.INVOICE ? "Balance" : "RemainingCredit", total);
        sale.withObjectProperty("CustomerRef")
                .put("name", customer.path("DisplayName").asText());
        add(entity, sale);
        return entity == Entity.INVOICE
                ? sale.put("InvoiceLink", books.link(sale.path("Id").asText()))
                : sale;
    }

    private ObjectNode link(JsonNode payment) {
        Map<String, BigDecimal> left = new HashMap<>();
        Map<String, ObjectNode> linked = new HashMap<>();
        for (JsonNode line : payment.path("Line")) {
            Entity entity =
                    Entity.named(line.at("/LinkedTxn/0/TxnType").asText()).orElse(Entity.PAYMENT);
            String field = entity == Entity.INVOICE ? "Balance" : "RemainingCredit";
            books.find(entity.kind, line.at("/LinkedTxn/0/TxnId").asText())
                    .filter(sale -> sale.at("/CustomerRef/value").equals(payment.at("/CustomerRef/value")))
                    .ifPresent(sale -> {
                        linked.put(field, sale);
                        left.put(
                                field,
                                sale.path(field)
                                        .decimalValue()
                                        .subtract(line.path("Amount").decimalValue()));
                    });
        }
        if (left.size() != 2 || left.values().stream().anyMatch(amount -> amount.signum() < 0)) {
            return fault(
                    6000,
                    "A payment of 0 must link an invoice and a credit memo of its customer, with no more than is left of either.");
        }
        linked.forEach((field, sale) -> changed(sale).put(field, left.get(field)));
        return add(Entity.PAYMENT, payment.deepCopy());
    }

    ObjectNode voidInvoice(JsonNode given) {
        return books.find(Entity.INVOICE.kind, given.path("Id").asText())
                .map(invoice -> invoice.path("SyncToken").equals(given.path("SyncToken"))
                        ? changed(invoice).put("TotalAmt", 0).put("Balance", 0).put("PrivateNote", "Voided")
                        : fault(5010, "Stale Object Error"))
                .orElse(fault(610, "Object Not Found"));
    }

    ObjectNode email(String id, @Nullable String address) {
        ObjectNode invoice = books.find(Entity.INVOICE.kind, id).orElse(null);
        if (invoice == null || address == null) {
            return invoice == null
                    ? fault(610, "Object Not Found")
                    : fault(6000, "Email Address is required to send email");
        }
        books.add("email", books.nextId(), Json.object().put("about", id));
        return changed(invoice).put("EmailStatus", "EmailSent");
    }

    private Optional<ObjectNode> referred(Entity entity, JsonNode reference) {
        return books.find(entity.kind, reference.path("value").asText());
    }

    private ObjectNode add(Entity entity, ObjectNode object) {
        long id = books.nextId();
        object.put("Id", Long.toString(id))
                .put("SyncToken", "0")
                .putObject("MetaData")
                .put("CreateTime", books.now().toString())
                .put("LastUpdatedTime", books.now().toString());
        return books.add(entity.kind, id, object);
    }

    static ObjectNode changed(ObjectNode object) {
        object.withObjectProperty("MetaData")
                .put(
                        "LastUpdatedTime",
                        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
        return object.put("SyncToken", Integer.toString(object.path("SyncToken").asInt() + 1));
    }

    private static ObjectNode guard(Shape shape, JsonNode given, Supplier<ObjectNode> work) {
        Map<String, String> faults = shape.faultsOf(given);
        return faults.isEmpty() ? work.get() : fault(2010, "Request has invalid or unsupported property: " + faults);
    }
}
