package org.invoicerelay.sandbox.xero;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;

/** One organisation's contacts, invoices and credit notes. Each change gives its item, with the errors if it was refused. */
record XeroCompany(Books books) {
    static final List<ObjectNode> ACCOUNTS = List.of(
            account("200", "Sales", "REVENUE"),
            account("260", "Other Revenue", "REVENUE"),
            account("090", "Bank", "BANK"));
    static final List<ObjectNode> TAX_RATES = List.of(
            taxRate("OUTPUT2", "20% (VAT on Income)", 20),
            taxRate("RROUTPUT", "5% (VAT on Income)", 5),
            taxRate("NONE", "No VAT", 0));

    private static final Shape CONTACT = Shape.object()
            .needs(Shape.text(1, 255), "Name")
            .allows(Shape.text(1, 50), "ContactNumber", "TaxNumber")
            .allows(Shape.TEXT, "EmailAddress")
            .allows(Shape.listOf(Shape.ANY), "Phones", "Addresses");
    private static final Shape LINE = Shape.object()
            .needs(Shape.text(1, 4000), "Description")
            .needs(Shape.NUMBER, "Quantity", "UnitAmount")
            .needs(Shape.matching("200|260"), "AccountCode")
            .needs(Shape.matching("OUTPUT2|RROUTPUT|NONE"), "TaxType")
            .allows(Shape.NUMBER, "TaxAmount");
    private static final Shape.Fields SALE = Shape.object()
            .needs(Shape.object().needs(Shape.TEXT, "ContactID"), "Contact")
            .needs(Shape.listOf(LINE), "LineItems")
            .needs(Shape.matching("AUTHORISED"), "Status")
            .needs(Shape.matching("Exclusive|Inclusive"), "LineAmountTypes")
            .needs(Shape.matching("[A-Z]{3}"), "CurrencyCode")
            .needs(Shape.DATE, "Date")
            .allows(Shape.text(1, 255), "Reference");
    private static final Map<String, Shape> SHAPES = Map.of(
            "customer", CONTACT,
            "invoice",
                    SALE.needs(Shape.matching("ACCREC"), "Type")
                            .needs(Shape.text(1, 255), "InvoiceNumber")
                            .needs(Shape.DATE, "DueDate"),
            "credit_note",
                    SALE.needs(Shape.matching("ACCRECCREDIT"), "Type").needs(Shape.text(1, 255), "CreditNoteNumber"));
    private static final Shape ALLOCATION = Shape.object()
            .needs(Shape.object().needs(Shape.TEXT, "InvoiceID"), "Invoice")
            .needs(Shape.between("0.01", "999999999"), "Amount")
            .needs(Shape.DATE, "Date");

    XeroCompany {
        if (books.find("customer", idOf(22)).isEmpty()) {
            books.add(
                    "customer",
                    idOf(22),
                    Json.object()
                            .put("ContactID", idOf(22))
                            .put("Name", "Sandbox Customer")
                            .put("EmailAddress", "customer@sandbox.example"));
        }
    }

    ObjectNode create(String kind, JsonNode given) {
        Map<String, String> faults = requireNonNull(SHAPES.get(kind)).faultsOf(given);
        if (!faults.isEmpty()) {
            return refused(given, faults.toString());
        } else if (!kind.equals("customer")) {
            return createSale(kind, given);
        } else if (isTaken(kind, "Name", given)
                || (given.has("ContactNumber") && isTaken(kind, "ContactNumber", given))) {
            return refused(given, "The contact name or number is already assigned to another contact.");
        }
        String id = idOf(books.nextId());
        return add(kind, id, given.<ObjectNode>deepCopy().put("ContactID", id).put("ContactStatus", "ACTIVE"));
    }

    private ObjectNode createSale(String kind, JsonNode given) {
        String entity = kind.equals("invoice") ? "Invoice" : "CreditNote";
        ObjectNode contact =
                books.find("customer", given.at("/Contact/ContactID").asText()).orElse(null);
        if (contact == null) {
            return refused(given, "A Contact must be specified for this type of transaction.");
        } else if (isTaken(kind, entity + "Number", given)) {
            return refused(given, entity + " # must be unique.");
        }
        BigDecimal total = BigDecimal.ZERO;
        for (JsonNode line : given.path("LineItems")) {
            BigDecimal amount = cents(line.path("Quantity")
                    .decimalValue()
                    .multiply(cents(line.path("UnitAmount").decimalValue())));
            total = total.add(amount)
                    .add(
                            given.path("LineAmountTypes").asText().equals("Inclusive")
                                    ? BigDecimal.ZERO
                                    : taxOn(amount, line));
        }
        String id = idOf(books.nextId());
        ObjectNode sale = given.<ObjectNode>deepCopy()
                .put(entity + "ID", id)
                .put("Total", total)
                .put("StatusAttributeString", "OK");
        sale.set("Contact", contact.deepCopy().retain("ContactID", "ContactNumber", "Name"));
        Stream.of("Date", "DueDate")
                .filter(sale::has)
                .forEach(day -> sale.put(
                        day,
                        written(LocalDate.parse(sale.path(day).asText())
                                .atStartOfDay()
                                .toInstant(ZoneOffset.UTC))));
        if (kind.equals("invoice")) {
            sale.put("AmountDue", total)
                    .put("AmountPaid", cents(BigDecimal.ZERO))
                    .put("AmountCredited", cents(BigDecimal.ZERO));
        } else {
            sale.put("RemainingCredit", total).putArray("Allocations");
        }
        return add(kind, id, touched(sale));
    }

    private static BigDecimal taxOn(BigDecimal amount, JsonNode line) {
        BigDecimal rate = TAX_RATES.stream()
                .filter(one -> one.path("TaxType").equals(line.path("TaxType")))
                .findFirst()
                .orElseThrow()
                .path("EffectiveRate")
                .decimalValue();
        return cents(
                line.has("TaxAmount")
                        ? line.path("TaxAmount").decimalValue()
                        : amount.multiply(rate).movePointLeft(2));
    }

    ObjectNode voidInvoice(ObjectNode invoice, JsonNode given) {
        if (!given.path("Status").asText().equals("VOIDED")
                || !invoice.path("Status").asText().equals("AUTHORISED")
                || invoice.path("AmountDue")
                                .decimalValue()
                                .compareTo(invoice.path("Total").decimalValue())
                        != 0) {
            return refused(given, "Invoice not of valid status for modification.");
        }
        return touched(invoice.put("Status", "VOIDED").put("AmountDue", cents(BigDecimal.ZERO)));
    }

    ObjectNode allocate(ObjectNode credit, JsonNode given) {
        ObjectNode invoice =
                books.find("invoice", given.at("/Invoice/InvoiceID").asText()).orElse(null);
        BigDecimal amount = given.path("Amount").decimalValue();
        BigDecimal remaining = credit.path("RemainingCredit").decimalValue().subtract(amount);
        if (!ALLOCATION.faultsOf(given).isEmpty()
                || invoice == null
                || !invoice.path("Contact").equals(credit.path("Contact"))
                || remaining.signum() < 0
                || amount.compareTo(invoice.path("AmountDue").decimalValue()) > 0) {
            return refused(
                    given, "An allocation needs an invoice of the same contact, and no more than is left of either.");
        }
        settle(invoice, "AmountCredited", amount);
        touched(credit)
                .put("RemainingCredit", remaining)
                .put("Status", remaining.signum() == 0 ? "PAID" : "AUTHORISED")
                .withArrayProperty("Allocations")
                .add(given);
        return given.deepCopy();
    }

    boolean email(ObjectNode invoice) {
        boolean hasAddress = books.find(
                        "customer", invoice.at("/Contact/ContactID").asText())
                .filter(one -> one.has("EmailAddress"))
                .isPresent();
        if (hasAddress) {
            books.add(
                    "email",
                    books.nextId(),
                    Json.object().put("about", invoice.path("InvoiceID").asText()));
            invoice.put("SentToContact", true);
        }
        return hasAddress;
    }

    static void settle(ObjectNode invoice, String field, BigDecimal amount) {
        BigDecimal due = invoice.path("AmountDue").decimalValue().subtract(amount);
        touched(invoice)
                .put("AmountDue", due)
                .put(field, invoice.path(field).decimalValue().add(amount));
        if (due.signum() == 0) {
            invoice.put("Status", "PAID")
                    .put("FullyPaidOnDate", written(Instant.now().truncatedTo(ChronoUnit.DAYS)));
        }
    }

    static ObjectNode refused(JsonNode given, String why) {
        ObjectNode item = given.<ObjectNode>deepCopy().put("StatusAttributeString", "ERROR");
        item.putArray("ValidationErrors").addObject().put("Message", why);
        return item;
    }

    private boolean isTaken(String kind, String field, JsonNode given) {
        return books.find(kind + " " + field, given.path(field).asText().toLowerCase(Locale.ROOT))
                .isPresent();
    }

    private ObjectNode add(String kind, String id, ObjectNode object) {
        Stream.of("Name", "ContactNumber", "InvoiceNumber", "CreditNoteNumber")
                .filter(object::has)
                .forEach(field -> books.add(
                        kind + " " + field, object.path(field).asText().toLowerCase(Locale.ROOT), object));
        return books.add(kind, id, object);
    }

    private static ObjectNode touched(ObjectNode sale) {
        return sale.put("UpdatedDateUTC", written(Instant.now()));
    }

    /** In milliseconds since 1970. */
    static long changedAt(JsonNode object) {
        return Long.parseLong("0" + object.path("UpdatedDateUTC").asText().replaceAll("\\+0000|\\D", ""));
    }

    private static String written(Instant time) {
        return "/Date(" + time.toEpochMilli() + "+0000)/";
    }

    private static BigDecimal cents(BigDecimal amount) {
        return amount.setScale(2, RoundingMode.HALF_UP);
    }

    private static String idOf(long number) {
        return String.format(Locale.ROOT, "00000000-0000-4000-8000-%012d", number);
    }

    private static ObjectNode account(String code, String name, String type) {
        return Json.object()
                .put("Code", code)
                .put("Name", name)
                .put("Type", type)
                .put("Status", "ACTIVE");
    }

    private static ObjectNode taxRate(String type, String name, int rate) {
        return Json.object()
                .put("TaxType", type)
                .put("Name", name)
                .put("EffectiveRate", rate)
                .put("Status", "ACTIVE")
                .put("CanApplyToRevenue", true);
    }
}
