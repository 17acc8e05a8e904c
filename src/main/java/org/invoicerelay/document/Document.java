package org.invoicerelay.document;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.invoicerelay.document.internal.Coding;
import org.invoicerelay.document.internal.RemainingTax;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * The parsed rows of a batch that share an identity.
 *
 * @param fields the document-level cells by column name, typed, in alphabetical order
 * @param receivedOn the day it was taken in, in the account's zone; it stands in for absent dates and is not content
 */
public record Document(Identity identity, ObjectNode fields, List<Line> lines, LocalDate receivedOn) {
    /** The per cent that a provider adds to lines without a rate. It is the account's doing, and so no difference between copies. */
    public static final String ADDED_TAX_RATE = "added_tax_rate";
    /** Stands in where there is no usable currency, which leaves a document valid only if it has no amounts. */
    public static final String UNSTATED_CURRENCY = "USD";

    /** The fields that are no columns. */
    public static final Set<String> NOTES = Set.of(ADDED_TAX_RATE, KeptDetails.FIELD, Coding.FIELD, RemainingTax.FIELD);

    /** Begins a fingerprint that leaves kept details out. */
    public static final String OF_ROWS = "r";

    private static final String LINES = "lines";
    private static final List<String> CUSTOMER_COLUMNS = List.of(
            Link.TARGET,
            "customer_id",
            "customer_code",
            "customer_tax_id",
            "customer_phone",
            "customer_name",
            "customer_email");
    /** What a number keeps with or without its country's prefix. */
    private static final int PHONE_DIGITS = 8;

    public static Document fromContent(Identity identity, String content, LocalDate receivedOn) {
        ObjectNode fields = (ObjectNode) Json.read(content);
        List<Line> lines = new ArrayList<>();
        fields.remove(LINES).forEach(line -> lines.add(Line.fromJson(line)));
        return new Document(identity, fields, RemainingTax.applied(fields, lines), receivedOn);
    }

    /** The stored form: the same for the same bill, however its file was written. */
    public String content() {
        ObjectNode content = Json.object().setAll(fields);
        ArrayNode array = content.putArray(LINES);
        RemainingTax.asWritten(fields, lines).forEach(line -> array.add(line.toJson()));
        return Json.write(content);
    }

    /** Names what differs between two stored contents. The order of lines is no difference. */
    public static List<String> differences(String content, String otherContent) {
        if (content.equals(otherContent)) {
            return List.of();
        }
        JsonNode one = Json.read(content);
        JsonNode other = Json.read(otherContent);
        Set<String> names = new TreeSet<>();
        one.fieldNames().forEachRemaining(names::add);
        other.fieldNames().forEachRemaining(names::add);
        names.removeIf(name ->
                name.equals(LINES) || NOTES.contains(name) || one.path(name).equals(other.path(name)));
        if (!sorted(one.path(LINES), line -> line).equals(sorted(other.path(LINES), line -> line))) {
            names.addAll(lineDifferences(one.path(LINES), other.path(LINES)));
        }
        return List.copyOf(names);
    }

    /** Equal for two stored contents exactly when {@link #differences} finds none. */
    public static String fingerprint(String content) {
        return fingerprint(Json.read(content));
    }

    /** The same without the cells from kept details, which an erasure removes. */
    public static String fingerprintOfRows(String content) {
        ObjectNode json = (ObjectNode) Json.read(content);
        return KeptDetails.in(json)
                .map(kept -> OF_ROWS + fingerprint(json.remove(kept.cells().keySet())))
                .orElseGet(() -> fingerprint(json));
    }

    private static String fingerprint(JsonNode json) {
        Map<String, String> parts = new TreeMap<>();
        json.properties()
                .forEach(field -> parts.put(field.getKey(), field.getValue().toString()));
        parts.keySet().removeAll(NOTES);
        parts.put(LINES, sorted(json.path(LINES), line -> line).toString());
        return Digests.of(Json.write(parts)).substring(0, 24);
    }

    private static Set<String> lineDifferences(JsonNode lines, JsonNode otherLines) {
        if (lines.size() != otherLines.size()) {
            return Set.of("number of lines");
        }
        Set<String> names = new TreeSet<>();
        lines.forEach(line -> line.fieldNames().forEachRemaining(names::add));
        otherLines.forEach(line -> line.fieldNames().forEachRemaining(names::add));
        names.removeIf(
                name -> sorted(lines, line -> line.path(name)).equals(sorted(otherLines, line -> line.path(name))));
        return names.isEmpty() ? Set.of(LINES) : names;
    }

    private static List<String> sorted(JsonNode lines, UnaryOperator<JsonNode> part) {
        return lines.valueStream().map(part).map(JsonNode::toString).sorted().toList();
    }

    /** The most exact cell that both have decides. Documents that name nobody in a like way are taken for one customer's. */
    public boolean isForSameCustomer(Document other) {
        return CUSTOMER_COLUMNS.stream()
                .filter(column -> has(column) && other.has(column))
                .findFirst()
                .map(column -> customerCell(column).equals(other.customerCell(column)))
                .orElse(true);
    }

    /** Whether both name a customer, and the same one. */
    public boolean namesSameCustomer(Document other) {
        return CUSTOMER_COLUMNS.stream().anyMatch(column -> has(column) && other.has(column))
                && isForSameCustomer(other)
                && KeptDetails.contradiction(KeptDetails.statedIn(fields), KeptDetails.statedIn(other.fields))
                        .isEmpty();
    }

    private String customerCell(String column) {
        String cell = fields.path(column).asText();
        return column.equals("customer_phone") ? lastDigitsOf(cell) : Identity.plain(cell);
    }

    static String lastDigitsOf(String phone) {
        String digits = phone.replaceAll("\\D", "");
        return digits.substring(Math.max(0, digits.length() - PHONE_DIGITS));
    }

    /** What lists and reports call its customer. */
    public @Nullable String customer() {
        return Stream.of("customer_name", "customer_code", "customer_phone", "customer_id")
                .filter(this::has)
                .findFirst()
                .map(this::text)
                .or(() -> Json.texts(fields.path("customer_email")).stream().findFirst())
                .orElse(null);
    }

    /** The customer that it counts under, which is another if its own name is kept as a mere spelling of that one's. */
    public @Nullable String countedCustomer() {
        String other = Json.text(fields.path(KeptDetails.FIELD).path("cells").path(KeptDetails.ALIAS_OF));
        String code = " (" + text("customer_code") + ")";
        // Details are kept under a name with its code, but invoices count under the name alone.
        return other == null
                ? customer()
                : other.endsWith(code) ? other.substring(0, other.length() - code.length()) : other;
    }

    public String reference() {
        return identity.reference();
    }

    public boolean has(String column) {
        return fields.has(column);
    }

    public @Nullable String text(String column) {
        return Json.text(fields.path(column));
    }

    public @Nullable LocalDate date(String column) {
        String text = text(column);
        return text == null ? null : day(text);
    }

    /** Reads a stored yyyy-MM-dd, at a small part of a formatter's cost. */
    public static LocalDate day(String text) {
        return LocalDate.of(
                Integer.parseInt(text, 0, 4, 10), Integer.parseInt(text, 5, 7, 10), Integer.parseInt(text, 8, 10, 10));
    }

    public String currency() {
        return fields.path("currency").asText();
    }

    public boolean taxIncluded() {
        return fields.path("tax_included").asBoolean();
    }

    public BigDecimal withholdingRate() {
        return fields.path("withholding_rate").decimalValue();
    }

    public LocalDate issueDate() {
        return requireNonNullElse(date("issue_date"), receivedOn);
    }

    public @Nullable LocalDate dueDate() {
        return has("due_days") ? issueDate().plusDays(fields.path("due_days").asLong()) : date("due_date");
    }

    public Totals totals() {
        BigDecimal added = Json.decimal(fields.path(ADDED_TAX_RATE));
        return Totals.of(
                added == null
                        ? lines
                        : lines.stream()
                                .map(line -> line.taxRate().signum() == 0 ? line.withTax(added, null) : line)
                                .toList(),
                currency(),
                taxIncluded(),
                withholdingRate());
    }

    /** Null for a document without lines, such as a customer or a cancellation. */
    public @Nullable Money total() {
        return lines.isEmpty() ? null : new Money(totals().total(), currency());
    }

    /** One text for a provider that takes no lines: the title, or else the lines' descriptions. */
    public @Nullable String summary() {
        if (has("title")) {
            return text("title");
        }
        if (lines.size() == 1) {
            return lines.get(0).description();
        }
        String all = lines.stream()
                .map(Line::description)
                .filter(Objects::nonNull)
                .distinct()
                .collect(joining("; "));
        return all.isEmpty() ? null : all;
    }
}
