package org.invoicerelay.document.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Line;
import org.invoicerelay.support.Json;

/**
 * The columns that say where a document lands in the provider's books, and the note that goes with them. A code is stored as
 * the provider's id, so that two spellings of it are one bill. The note keeps what the provider's lists said of each.
 */
public final class Coding {
    /** The note's field in a document's content. */
    public static final String FIELD = "coding";

    public static final String ACCOUNT = "account_code";
    public static final String ITEM = "item_code";
    public static final String TAX = "tax_code";
    public static final String TRACKING = "tracking";
    public static final String TERMS = "payment_terms";
    public static final String EXCHANGE_RATE = "exchange_rate";
    public static final String ORDER_NUMBER = "order_number";

    /** The name under which the provider's customers are kept beside its lists of codes. */
    public static final String CUSTOMERS = "customers";

    /** In the note: sentences for whoever sends the document. */
    public static final String REMARKS = "remarks";
    /** In the note: true if the document's total lacks the tax, which the provider will add. */
    public static final String TAX_BY_PROVIDER = "tax_by_provider";

    public static final List<String> OF_LINE = List.of(ACCOUNT, ITEM, TAX, TRACKING, "service_start", "service_end");

    /** All coding columns. A document has one only if its provider takes it. */
    public static final Set<String> COLUMNS = Stream.concat(
                    OF_LINE.stream(),
                    Stream.of(
                            ORDER_NUMBER,
                            "private_note",
                            TERMS,
                            "branding_theme",
                            EXCHANGE_RATE,
                            "address_line2",
                            "address_city",
                            "address_country"))
            .collect(Collectors.toUnmodifiableSet());

    /** By column, in words: what an accounting provider must not go without. */
    public static final Map<String, String> BOOKING_LABELS = Map.of(
            ACCOUNT, "account", ITEM, "item", TAX, "tax code", TRACKING, "tracking", EXCHANGE_RATE, "exchange rate");

    /** A bar that is not followed by a category is part of an option's name. */
    private static final Pattern BETWEEN_OPTIONS = Pattern.compile("\\|(?=[^|=]*=)");

    private Coding() {}

    public static boolean isExtraOfLine(String column) {
        return column.indexOf('.') > 0 || OF_LINE.contains(column);
    }

    /** Whether it has a description and nothing else. */
    public static boolean isText(Line line) {
        return line.quantity().signum() == 0
                && line.description() != null
                && line.extras().isEmpty()
                && line.unitPrice() != null
                && line.unitPrice().signum() == 0;
    }

    /** The parts of a tracking cell, each like {@code Region=North}. */
    public static List<String> options(String tracking) {
        return BETWEEN_OPTIONS
                .splitAsStream(tracking)
                .map(part -> part.replaceFirst("\\s*=\\s*", "=").strip())
                .filter(part -> !part.isEmpty())
                .toList();
    }

    /** What the provider's list said of a stored code; missing if the code was not looked up. */
    public static JsonNode listed(Document document, String column, String code) {
        return document.fields().path(FIELD).path(column).path(code);
    }

    public static List<String> remarks(Document document) {
        return Json.texts(document.fields().path(FIELD).path(REMARKS));
    }

    public static boolean isTaxedByProvider(Document document) {
        return document.fields().path(FIELD).path(TAX_BY_PROVIDER).asBoolean();
    }
}
