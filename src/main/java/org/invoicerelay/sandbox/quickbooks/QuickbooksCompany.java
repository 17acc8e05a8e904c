package org.invoicerelay.sandbox.quickbooks;

import static org.invoicerelay.sandbox.quickbooks.QuickbooksStandIn.fault;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** One company, in the country that the setting {@code country} names. Each change gives the object, or else a fault. */
record QuickbooksCompany(Books books) {
    static final Shape REF = Shape.object().needs(Shape.TEXT, "value").takes("name type");

    private static final JsonNode START = Books.startOf("quickbooks");
    private static final Shape CUSTOMER = Shape.object()
            .needs(Shape.matching("[^:]{1,500}"), "DisplayName")
            .allows(Shape.TEXT, "Notes")
            .allows(
                    REF,
                    "CurrencyRef",
                    "ParentRef",
                    "SalesTermRef",
                    "DefaultTaxCodeRef",
                    "PaymentMethodRef",
                    "CustomerTypeRef")
            .allows(Shape.FLAG, "Job", "BillWithParent", "Taxable", "Active")
            .takes("""
PrimaryEmailAddr PrimaryPhone AlternatePhone Mobile Fax WebAddr BillAddr ShipAddr Title GivenName MiddleName FamilyName
Suffix CompanyName PrintOnCheckName PreferredDeliveryMethod ResaleNum PrimaryTaxIdentifier SecondaryTaxIdentifier
TaxExemptionReasonId BusinessNumber GSTIN GSTRegistrationType Balance OpenBalanceDate""");
    private static final Shape PAYMENT = Shape.object()
            .needs(REF, "CustomerRef")
            .needs(Shape.between("0", "0"), "TotalAmt")
            .needs(
                    Shape.listOf(Shape.object()
                            .needs(Shape.between("0.01", "999999999"), "Amount")
                            .needs(Shape.listOf(Shape.object().needs(Shape.TEXT, "TxnId", "TxnType")), "LinkedTxn")),
                    "Line")
            .allows(REF, "CurrencyRef")
            .allows(Shape.NUMBER, "ExchangeRate")
            .allows(Shape.DATE, "TxnDate")
            .takes("PrivateNote PaymentRefNum");

    QuickbooksCompany {
        String country = books.setting("country").asText("GB");
        if (books.find("start", country).isEmpty()) {
            if (books.all("start").findAny().isEmpty()) {
                books.add(
                        Entity.CUSTOMER.kind, 22, Json.object().put("Id", "22").put("DisplayName", "Sandbox Customer"));
                seed(books, START.path("all"));
            }
            List.of("start", Entity.TAX_CODE.kind, Entity.TAX_RATE.kind).forEach(books::clear);
            seed(books, books.seed("start", country, START.required(country).deepCopy()));
        }
    }

    private static void seed(Books books, JsonNode part) {
        for (Entity entity : Entity.values()) {
            for (JsonNode given : part.path(entity.title)) {
                ObjectNode record = given.deepCopy();
                record.remove("rates");
                given.path("rates")
                        .forEach(rate -> record.withArray("/SalesTaxRateList/TaxRateDetail")
                                .addObject()
                                .put("TaxTypeApplicable", "TaxOnAmount")
                                .putObject("TaxRateRef")
                                .set("value", rate));
                books.seed(entity.kind, record.path("Id").asText(), record);
            }
        }
    }

    /** The part of the starting data that goes with its country. */
    JsonNode country() {
        return books.all("start").findFirst().orElseThrow();
    }

    /** Where it has no rate for the day, QuickBooks answers with 1. */
    ObjectNode exchangeRate(String currency, String day) {
        return Json.object()
                .put("SourceCurrencyCode", currency)
                .put("TargetCurrencyCode", country().path("currency").asText())
                .put("AsOfDate", day)
                .put(
                        "Rate",
                        country().path("rates").has(currency)
                                ? country().path("rates").path(currency).decimalValue()
                                : BigDecimal.ONE);
    }

    ObjectNode create(Entity entity, JsonNode given) {
        return switch (entity) {
            case CUSTOMER -> guard(CUSTOMER, given, () -> createCustomer(given));
            case INVOICE, CREDIT_MEMO -> guard(QuickbooksSale.SHAPE, given, () -> createSale(entity, given));
            case PAYMENT -> guard(PAYMENT, given, () -> link(given));
            default -> fault(500, "Unsupported Operation");
        };
    }

    private ObjectNode createCustomer(JsonNode given) {
        Optional<ObjectNode> parent = referred(Entity.CUSTOMER, given.path("ParentRef"));
        String name = parent.map(one -> fullNameOf(one) + ":").orElse("")
                + given.path("DisplayName").asText();
        if (given.has("ParentRef") && (parent.isEmpty() || !given.path("Job").asBoolean())) {
            return fault(2500, "Invalid Reference Id : a sub-customer needs its parent, and Job");
        }
        return books.all(Entity.CUSTOMER.kind)
                        .anyMatch(other -> fullNameOf(other).equalsIgnoreCase(name))
                ? fault(6240, "The name supplied already exists.")
                : add(Entity.CUSTOMER, given.<ObjectNode>deepCopy().put("FullyQualifiedName", name));
    }

    private static String fullNameOf(JsonNode customer) {
        return customer.path("FullyQualifiedName")
                .asText(customer.path("DisplayName").asText());
    }

    private ObjectNode createSale(Entity entity, JsonNode given) {
        ObjectNode customer =
                referred(Entity.CUSTOMER, given.path("CustomerRef")).orElse(null);
        if (customer == null) {
            return fault(2500, "Invalid Reference Id : Customer");
        }
        Optional<ObjectNode> namesake = books.setting("unique-numbers").asBoolean()
                ? books.all(entity.kind)
                        .filter(other -> other.path("DocNumber").equals(given.path("DocNumber")))
                        .findFirst()
                : Optional.empty();
        if (namesake.isPresent()) {
            return fault(
                    6140,
                    "Duplicate Document Number Error : DocNumber="
                            + given.path("DocNumber").asText() + " is assigned to TxnType=" + entity.title
                            + " with TxnId=" + namesake.get().path("Id").asText());
        }
        ObjectNode sale = new QuickbooksSale(this, given.deepCopy()).completed();
        if (sale.has("Fault")) {
            return sale;
        }
        sale.set(entity == Entity.INVOICE ? "Balance" : "RemainingCredit", sale.path("TotalAmt"));
        sale.withObjectProperty("CustomerRef")
                .put("name", customer.path("DisplayName").asText());
        add(entity, sale);
        if (books.setting("error-after-saving").asBoolean()) {
            books.set("error-after-saving", false);
            return fault(
                    6000,
                    "Business Validation Error: An unexpected error occurred while accessing or saving your data.");
        }
        return entity == Entity.INVOICE && sale.has("BillEmail") ? withLink(sale) : sale;
    }

    /** Only an invoice with an e-mail address has one. */
    private ObjectNode withLink(ObjectNode invoice) {
        return invoice.put("InvoiceLink", books.link(invoice.path("Id").asText()));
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
        linked.forEach((field, sale) -> changed(books.touch(sale)).put(field, left.get(field)));
        return addPayment(payment.deepCopy(), linked.values());
    }

    /** An invoice names its payments, but not what they are made of. */
    ObjectNode addPayment(ObjectNode payment, Collection<ObjectNode> sales) {
        add(Entity.PAYMENT, payment);
        sales.forEach(sale -> sale.withArrayProperty("LinkedTxn")
                .addObject()
                .put("TxnId", payment.path("Id").asText())
                .put("TxnType", "Payment"));
        return payment;
    }

    ObjectNode voidInvoice(JsonNode given) {
        return books.find(Entity.INVOICE.kind, given.path("Id").asText())
                .map(invoice -> invoice.path("SyncToken").equals(given.path("SyncToken"))
                        ? changed(books.touch(invoice))
                                .put("TotalAmt", 0)
                                .put("Balance", 0)
                                .put("PrivateNote", "Voided")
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
        invoice.putObject("BillEmail").put("Address", address);
        return withLink(changed(books.touch(invoice))).put("EmailStatus", "EmailSent");
    }

    /** Empty for an inactive record too. */
    Optional<ObjectNode> referred(Entity entity, JsonNode reference) {
        return books.find(entity.kind, reference.path("value").asText())
                .filter(one -> one.path("Active").asBoolean(true));
    }

    ObjectNode add(Entity entity, ObjectNode object) {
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
