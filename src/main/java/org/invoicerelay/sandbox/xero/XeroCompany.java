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
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.sandbox.Shape;
import org.invoicerelay.support.Json;

/** One organisation's contacts, invoices and credit notes. Each change gives its item, with the errors if it was refused. */
record XeroCompany(Books books) {
    /** The collections that can only be read, each kept under its own name. */
    static final List<String> LISTS =
            List.of("Organisations", "Accounts", "TaxRates", "Items", "TrackingCategories", "BrandingThemes");

    private static final JsonNode START = Books.startOf("xero");
    private static final Shape ADDRESS = Shape.object()
            .allows(Shape.matching("POBOX|STREET"), "AddressType")
            .allows(Shape.text(0, 500), "AddressLine1", "AddressLine2", "AddressLine3", "AddressLine4")
            .allows(Shape.text(0, 255), "City", "Region", "AttentionTo")
            .allows(Shape.text(0, 50), "PostalCode", "Country");
    private static final Shape CONTACT = Shape.object()
            .needs(Shape.text(1, 255), "Name")
            .allows(Shape.text(1, 50), "ContactNumber", "AccountNumber", "TaxNumber", "CompanyNumber")
            .allows(Shape.text(1, 255), "EmailAddress", "FirstName", "LastName")
            .allows(Shape.listOf(ADDRESS), "Addresses")
            .takes("""
Phones ContactStatus ContactPersons ContactGroups BankAccountDetails TaxNumberType AccountsReceivableTaxType
AccountsPayableTaxType IsSupplier IsCustomer DefaultCurrency SalesDefaultLineAmountType PurchasesDefaultLineAmountType
SalesDefaultAccountCode PurchasesDefaultAccountCode SalesTrackingCategories PurchasesTrackingCategories
TrackingCategoryName TrackingCategoryOption PaymentTerms BrandingTheme BatchPayments XeroNetworkKey""");
    private static final Shape.Fields SALE = Shape.object()
            .needs(Shape.object().needs(Shape.TEXT, "ContactID").allows(Shape.TEXT, "Name"), "Contact")
            .needs(Shape.listOf(XeroLines.LINE), "LineItems")
            .allows(Shape.matching("DRAFT|SUBMITTED|AUTHORISED"), "Status")
            .allows(Shape.matching("Exclusive|Inclusive|NoTax"), "LineAmountTypes")
            .allows(Shape.matching("[A-Z]{3}"), "CurrencyCode")
            .allows(Shape.between("0.000001", "999999999999"), "CurrencyRate")
            .allows(Shape.DATE, "Date", "DueDate")
            .allows(Shape.text(1, 255), "Reference")
            .allows(Shape.matching("[0-9a-f-]{36}"), "BrandingThemeID")
            .takes("InvoiceAddresses");
    private static final Map<String, Shape> SHAPES = Map.of(
            "customer", CONTACT,
            "invoice",
                    SALE.needs(Shape.matching("ACCREC"), "Type")
                            .needs(Shape.text(1, 255), "InvoiceNumber")
                            .needs(Shape.DATE, "DueDate")
                            .takes("Url SentToContact ExpectedPaymentDate PlannedPaymentDate"),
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
        if (books.all("Organisations").findAny().isEmpty()) {
            for (String list : LISTS) {
                START.path(list)
                        .forEach(one -> books.seed(
                                list, one.path("Code").asText(one.path("Name").asText()), one.deepCopy()));
            }
            START.path("Contacts")
                    .forEach(one -> books.seed("customer", one.path("ContactID").asText(), one.deepCopy()));
        }
    }

    /** @param priceDecimals to which unit prices are rounded */
    ObjectNode create(String kind, JsonNode given, int priceDecimals) {
        Map<String, String> faults = requireNonNull(SHAPES.get(kind)).faultsOf(given);
        if (!faults.isEmpty()) {
            return refused(given, faults.toString());
        } else if (!kind.equals("customer")) {
            return createSale(kind, given, priceDecimals);
        } else if (isContactTaken("Name", given) || isContactTaken("ContactNumber", given)) {
            return refused(given, "The contact name or number is already assigned to another contact.");
        }
        return addContact(given.deepCopy());
    }

    ObjectNode addContact(ObjectNode contact) {
        String id = idOf(books.nextId());
        return books.add("customer", id, contact.put("ContactID", id).put("ContactStatus", "ACTIVE"));
    }

    /** The name of an archived contact is free again. */
    private boolean isContactTaken(String field, JsonNode given) {
        return given.has(field)
                && books.all("customer")
                        .anyMatch(other -> !isArchived(other)
                                && other.path(field)
                                        .asText()
                                        .equalsIgnoreCase(given.path(field).asText()));
    }

    static boolean isArchived(JsonNode contact) {
        return contact.path("ContactStatus").asText().equals("ARCHIVED");
    }

    private ObjectNode createSale(String kind, JsonNode given, int priceDecimals) {
        String entity = kind.equals("invoice") ? "Invoice" : "CreditNote";
        ObjectNode contact =
                books.find("customer", given.at("/Contact/ContactID").asText()).orElse(null);
        String currency = given.path("CurrencyCode").asText("GBP");
        ObjectNode sale = given.<ObjectNode>deepCopy()
                .put("CurrencyCode", currency)
                .put("Status", given.path("Status").asText("DRAFT"));
        if (contact == null || isArchived(contact)) {
            return refused(given, "A Contact that is not archived must be specified for this type of transaction.");
        } else if (isTaken(kind, entity + "Number", given)) {
            return refused(given, entity + " # must be unique.");
        } else if (!START.path("Rates").has(currency)) {
            return refused(given, "Organisation is not subscribed to currency " + currency);
        }
        Optional<String> fault = new XeroLines(books, sale, priceDecimals).complete();
        if (fault.isPresent()) {
            return refused(given, fault.get());
        }
        String id = idOf(books.nextId());
        BigDecimal total = sale.path("Total").decimalValue();
        sale.put(entity + "ID", id)
                .put("StatusAttributeString", "OK")
                .putIfAbsent("CurrencyRate", START.path("Rates").path(currency));
        sale.set("Contact", contact.deepCopy().retain("ContactID", "ContactNumber", "AccountNumber", "Name"));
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

    ObjectNode voidInvoice(ObjectNode invoice, JsonNode given) {
        if (!given.path("Status").asText().equals("VOIDED")
                || !invoice.path("Status").asText().equals("AUTHORISED")
                || invoice.path("AmountDue")
                                .decimalValue()
                                .compareTo(invoice.path("Total").decimalValue())
                        != 0) {
            return refused(given, "Invoice not of valid status for modification.");
        }
        return touched(books.touch(invoice).put("Status", "VOIDED").put("AmountDue", cents(BigDecimal.ZERO)));
    }

    ObjectNode allocate(ObjectNode credit, JsonNode given) {
        ObjectNode invoice =
                books.find("invoice", given.at("/Invoice/InvoiceID").asText()).orElse(null);
        BigDecimal amount = given.path("Amount").decimalValue();
        BigDecimal remaining = credit.path("RemainingCredit").decimalValue().subtract(amount);
        if (!ALLOCATION.faultsOf(given).isEmpty()
                || invoice == null
                || Stream.of(invoice, credit)
                        .anyMatch(sale -> sale.path("Status").asText().equals("DRAFT"))
                || !invoice.at("/Contact/ContactID").equals(credit.at("/Contact/ContactID"))
                || remaining.signum() < 0
                || amount.compareTo(invoice.path("AmountDue").decimalValue()) > 0) {
            return refused(
                    given, "An allocation needs an invoice of the same contact, and no more than is left of either.");
        }
        settle(books.touch(invoice), "AmountCredited", amount);
        touched(books.touch(credit))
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
        Stream.of("InvoiceNumber", "CreditNoteNumber")
                .filter(object::has)
                .forEach(field -> books.add(
                        kind + " " + field, object.path(field).asText().toLowerCase(Locale.ROOT), object));
        return books.add(kind, id, object);
    }

    static ObjectNode touched(ObjectNode sale) {
        return sale.put("UpdatedDateUTC", written(Instant.now()));
    }

    /** In milliseconds since 1970. */
    static long changedAt(JsonNode object) {
        return Long.parseLong("0" + object.path("UpdatedDateUTC").asText().replaceAll("\\+0000|\\D", ""));
    }

    private static String written(Instant time) {
        return "/Date(" + time.toEpochMilli() + "+0000)/";
    }

    static BigDecimal cents(BigDecimal amount) {
        return amount.setScale(2, RoundingMode.HALF_UP);
    }

    private static String idOf(long number) {
        return String.format(Locale.ROOT, "00000000-0000-4000-8000-%012d", number);
    }
}
