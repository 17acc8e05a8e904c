package org.invoicerelay.rig;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Books;

/** An invoice or a credit note as a stand-in has it on record, by batch column, so that one test can judge three providers. */
public record Booked(Map<String, String> fields, List<Map<String, String>> lines) {
    public static Booked of(Rig rig, String type, String reference) {
        Books books = rig.sandbox.books(type);
        JsonNode sale = Stream.of("invoice", "credit_note")
                .flatMap(kind -> books.created(kind).stream())
                .filter(one -> Stream.of("/InvoiceNumber", "/CreditNoteNumber", "/DocNumber", "/number")
                        .anyMatch(at -> one.at(at).asText().equals(reference)))
                .reduce((one, other) -> {
                    throw new AssertionError(reference + " was made twice");
                })
                .orElseThrow(() ->
                        new AssertionError(reference + " is not at " + type + ": " + rig.results(rig.lastBatch())));
        return switch (type) {
            case "xero" -> atXero(sale, books);
            case "quickbooks" -> atQuickbooks(sale, books);
            default -> atStripe(sale, books);
        };
    }

    public String get(String column) {
        return fields.getOrDefault(column, "");
    }

    /** One column of every line. */
    public List<String> each(String column) {
        return lines.stream().map(line -> line.getOrDefault(column, "")).toList();
    }

    private static Booked atXero(JsonNode sale, Books books) {
        Map<String, String> fields = read(sale, """
order_number=/Reference currency=/CurrencyCode total=/Total tax=/TotalTax status=/Status rate_as_sent=/CurrencyRate""");
        Map.of("issue_date", "Date", "due_date", "DueDate")
                .forEach((column, field) ->
                        fields.put(column, day(sale.path(field).asText().replaceAll("000\\+0000|\\D", ""))));
        fields.put(
                "exchange_rate",
                text(DecimalNode.valueOf(
                        BigDecimal.ONE.divide(sale.path("CurrencyRate").decimalValue(), 4, RoundingMode.HALF_UP))));
        books.all("BrandingThemes")
                .filter(theme -> theme.path("BrandingThemeID").equals(sale.path("BrandingThemeID")))
                .forEach(
                        theme -> fields.put("branding_theme", theme.path("Name").asText()));
        fields.putAll(read(
                books.find("customer", sale.at("/Contact/ContactID").asText()).orElseThrow(), """
customer_name=/Name customer_code=/ContactNumber customer_email=/EmailAddress customer_tax_id=/TaxNumber customer_phone=/Phones/0/PhoneNumber
address_line=/Addresses/0/AddressLine1 address_line2=/Addresses/0/AddressLine2 address_city=/Addresses/0/City
address_province=/Addresses/0/Region address_postcode=/Addresses/0/PostalCode address_country=/Addresses/0/Country"""));
        return new Booked(
                fields,
                sale.path("LineItems")
                        .valueStream()
                        .map(line -> {
                            Map<String, String> cells = read(line, """
description=/Description quantity=/Quantity unit_price=/UnitAmount discount_rate=/DiscountRate discount_amount=/DiscountAmount
amount=/LineAmount tax_amount=/TaxAmount account_code=/AccountCode item_code=/ItemCode tax_code=/TaxType""");
                            cells.put(
                                    "tracking",
                                    line.path("Tracking")
                                            .valueStream()
                                            .map(one -> one.path("Name").asText() + "="
                                                    + one.path("Option").asText())
                                            .sorted()
                                            .collect(joining("|")));
                            return cells;
                        })
                        .toList());
    }

    private static Booked atQuickbooks(JsonNode sale, Books books) {
        Map<String, String> fields = read(sale, """
issue_date=/TxnDate due_date=/DueDate order_number=/PONumber order_field=/CustomField/0/StringValue notes=/CustomerMemo/value
private_note=/PrivateNote currency=/CurrencyRef/value exchange_rate=/ExchangeRate total=/TotalAmt tax=/TxnTaxDetail/TotalTax""");
        fields.put("payment_terms", nameOf(books, "term", sale.path("SalesTermRef")));
        fields.put(
                "tax_lines",
                sale.at("/TxnTaxDetail/TaxLine")
                        .valueStream()
                        .map(tax -> nameOf(books, "tax_rate", tax.at("/TaxLineDetail/TaxRateRef")) + " "
                                + text(tax.path("Amount")) + " on " + text(tax.at("/TaxLineDetail/NetAmountTaxable")))
                        .sorted()
                        .collect(joining(", ")));
        JsonNode customer =
                books.find("customer", sale.at("/CustomerRef/value").asText()).orElseThrow();
        fields.putAll(read(customer, """
customer_name=/FullyQualifiedName customer_email=/PrimaryEmailAddr/Address customer_phone=/PrimaryPhone/FreeFormNumber
address_line=/BillAddr/Line1 address_line2=/BillAddr/Line2 address_city=/BillAddr/City address_province=/BillAddr/CountrySubDivisionCode
address_postcode=/BillAddr/PostalCode address_country=/BillAddr/Country"""));
        fields.put("customer_code", customer.path("Notes").asText().replace("customer_code: ", ""));
        return new Booked(
                fields,
                sale.path("Line")
                        .valueStream()
                        .map(line -> {
                            JsonNode detail = line.path("SalesItemLineDetail");
                            Map<String, String> cells = read(line, "description=/Description amount=/Amount");
                            cells.putAll(
                                    read(detail, "quantity=/Qty unit_price=/UnitPrice service_start=/ServiceDate"));
                            cells.put("item_code", nameOf(books, "item", detail.path("ItemRef")));
                            cells.put("tax_code", nameOf(books, "tax_code", detail.path("TaxCodeRef")));
                            cells.put(
                                    "tracking",
                                    Stream.of(
                                                    "Class=" + nameOf(books, "class", detail.path("ClassRef")),
                                                    "Location="
                                                            + nameOf(books, "department", sale.path("DepartmentRef")))
                                            .filter(option -> !option.endsWith("="))
                                            .collect(joining("|")));
                            return cells;
                        })
                        .toList());
    }

    private static Booked atStripe(JsonNode sale, Books books) {
        Map<String, String> fields = read(
                sale,
                "title=/description notes=/footer order_number=/custom_fields/0/value private_note=/metadata/private_note status=/status");
        fields.putAll(Map.of(
                "issue_date",
                day(sale.path("effective_at").asText()),
                "due_date",
                day(sale.path("due_date").asText()),
                "currency",
                sale.path("currency").asText().toUpperCase(Locale.ROOT),
                "total",
                major(sale.path("total"))));
        JsonNode customer =
                books.find("customer", sale.path("customer").asText()).orElseThrow();
        fields.putAll(read(customer, """
customer_name=/name customer_code=/metadata/customer_code customer_email=/email customer_phone=/phone address_line=/address/line1
address_line2=/address/line2 address_city=/address/city address_province=/address/state address_postcode=/address/postal_code
address_country=/address/country"""));
        return new Booked(
                fields,
                sale.at("/lines/data")
                        .valueStream()
                        .map(line -> {
                            Map<String, String> cells = read(
                                    line,
                                    "description=/description quantity=/quantity price=/pricing/price_details/price");
                            cells.putAll(Map.of(
                                    "amount",
                                    major(line.path("amount")),
                                    "tax_amount",
                                    major(line.at("/taxes/0/amount")),
                                    "unit_price",
                                    major(line.at("/pricing/unit_amount_decimal")),
                                    "service_start",
                                    day(line.at("/period/start").asText()),
                                    "service_end",
                                    day(line.at("/period/end").asText())));
                            cells.put(
                                    "item_code",
                                    books.find(
                                                    "product",
                                                    line.at("/pricing/price_details/product")
                                                            .asText(line.at("/metadata/item_code")
                                                                    .asText()))
                                            .map(product -> product.path("name").asText())
                                            .orElse(""));
                            cells.put(
                                    "tracking",
                                    line.path("metadata")
                                            .propertyStream()
                                            .filter(one -> !one.getKey().equals("item_code"))
                                            .map(one -> one.getKey() + "="
                                                    + one.getValue().asText())
                                            .sorted()
                                            .collect(joining("|")));
                            return cells;
                        })
                        .toList());
    }

    private static Map<String, String> read(JsonNode record, String pointers) {
        return Stream.of(pointers.split("\\s+"))
                .map(pair -> pair.split("="))
                .collect(toMap(pair -> pair[0], pair -> text(record.at(pair[1])), (one, other) -> one, TreeMap::new));
    }

    private static String nameOf(Books books, String kind, JsonNode reference) {
        String id = reference.path("value").asText();
        return books.find(kind, id)
                .map(one ->
                        one.path("FullyQualifiedName").asText(one.path("Name").asText()))
                .orElse(id);
    }

    /** A number without its closing zeros. */
    private static String text(JsonNode value) {
        return value.isNumber() ? value.decimalValue().stripTrailingZeros().toPlainString() : value.asText("");
    }

    private static String major(JsonNode cents) {
        return cents.isMissingNode() ? "" : text(DecimalNode.valueOf(new BigDecimal(cents.asText()).movePointLeft(2)));
    }

    private static String day(String seconds) {
        return seconds.isEmpty()
                ? ""
                : LocalDate.ofInstant(Instant.ofEpochSecond(Long.parseLong(seconds)), ZoneOffset.UTC)
                        .toString();
    }
}
