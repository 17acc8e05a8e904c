package org.invoicerelay.document;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.document.Column.Scope;

/** The columns that every provider shares. Vendors' own columns are declared in their mapping folders. */
public final class Columns {
    public static final String DEFAULT_OPERATION = "invoice.create";
    public static final String CREDIT_OPERATION = "credit_note.create";

    public static final List<Column> SHARED = Stream.of(
                    of(Scope.IDENTITY, Column.Type.TEXT, "provider", "operation"),
                    of(Scope.IDENTITY, Column.Type.CODE, "reference"),
                    of(Scope.DOCUMENT, Column.Type.CODE, "target", "template", "customer_id", "customer_code"),
                    of(Scope.DOCUMENT, Column.Type.CODE, "customer_tax_id", "customer_phone", "address_postcode"),
                    of(Scope.DOCUMENT, Column.Type.TEXT, "title", "notes", "customer_name", "address_line"),
                    of(Scope.DOCUMENT, Column.Type.TEXT, "address_subdistrict", "address_district", "address_province"),
                    of(Scope.DOCUMENT, Column.Type.EMAILS, "customer_email"),
                    of(Scope.DOCUMENT, Column.Type.DATE, "issue_date", "due_date", "start_date", "end_date"),
                    of(Scope.DOCUMENT, Column.Type.INTEGER, "due_days", "cycles"),
                    of(Scope.DOCUMENT, Column.Type.CURRENCY, "currency"),
                    of(Scope.DOCUMENT, Column.Type.BOOLEAN, "tax_included"),
                    of(Scope.DOCUMENT, Column.Type.PERCENT, "withholding_rate"),
                    of(Scope.DOCUMENT, Column.Type.MONEY, "total"),
                    of(Scope.DOCUMENT, Column.Type.MONEY_LIST, "installments"),
                    List.of(new Column(
                            "interval",
                            Column.Type.CHOICE,
                            Scope.DOCUMENT,
                            List.of("daily", "weekly", "biweekly", "monthly", "quarterly", "yearly"))),
                    of(Scope.LINE, Column.Type.TEXT, "description"),
                    of(Scope.LINE, Column.Type.NUMBER, "quantity"),
                    of(Scope.LINE, Column.Type.MONEY, "unit_price", "line_amount", "discount_amount", "unit_discount"),
                    of(Scope.LINE, Column.Type.MONEY, "tax_amount"),
                    of(Scope.LINE, Column.Type.PERCENT, "discount_rate", "tax_rate"),
                    of(Scope.DOCUMENT, Column.Type.MONEY, "shipping_amount", "document_discount", "adjustment"),
                    of(Scope.DOCUMENT, Column.Type.PERCENT, "shipping_tax_rate", "document_discount_rate"),
                    of(Scope.DOCUMENT, Column.Type.BOOLEAN, "discount_after_tax"),
                    of(Scope.DOCUMENT, Column.Type.MONEY, "shipping_tax_amount", "document_tax"),
                    of(Scope.LINE, Column.Type.TEXT, "tax_name"),
                    of(Scope.LINE, Column.Type.NUMBER, "base_quantity"),
                    of(Scope.DOCUMENT, Column.Type.MONEY, "withholding_amount"),
                    of(Scope.LINE, Column.Type.CODE, "account_code", "item_code", "tax_code"),
                    of(Scope.LINE, Column.Type.TEXT, "tracking"),
                    of(Scope.LINE, Column.Type.DATE, "service_start", "service_end"),
                    of(
                            Scope.DOCUMENT,
                            Column.Type.TEXT,
                            "order_number",
                            "private_note",
                            "payment_terms",
                            "branding_theme"),
                    of(Scope.DOCUMENT, Column.Type.NUMBER, "exchange_rate"),
                    of(Scope.DOCUMENT, Column.Type.TEXT, "address_line2", "address_city", "address_country"))
            .flatMap(List::stream)
            .toList();

    /** Columns that change what or when a customer pays. An operation that cannot express one refuses the document. */
    public static final Set<String> BINDING = Set.of(
            "target", "template", "withholding_rate", "interval", "start_date", "end_date", "cycles", "installments");

    /** Figures of the whole document. They end up in its lines, and are not stored themselves. */
    public static final Set<String> DOCUMENT_AMOUNTS = Set.of(
            "shipping_amount",
            "shipping_tax_rate",
            "shipping_tax_amount",
            "document_discount",
            "document_discount_rate",
            "discount_after_tax",
            "adjustment",
            "document_tax");

    /** Columns for other programs' exports, which no heading brings in without a profile. */
    public static final Set<String> ONLY_BY_PROFILE =
            Set.of("shipping_tax_amount", "document_tax", "tax_name", "withholding_amount");

    private Columns() {}

    /** Whether a column says something about the customer rather than the bill. */
    public static boolean isOfCustomer(String column) {
        return column.startsWith("customer_") || column.startsWith("address_");
    }

    private static List<Column> of(Scope scope, Column.Type type, String... names) {
        return Stream.of(names)
                .map(name -> new Column(name, type, scope, List.of()))
                .toList();
    }
}
