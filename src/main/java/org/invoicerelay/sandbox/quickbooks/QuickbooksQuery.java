package org.invoicerelay.sandbox.quickbooks;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Books;
import org.invoicerelay.support.Json;

/** Answers a query. The last record to have changed comes first, unless the order of ids is asked for. */
record QuickbooksQuery(Books books) {
    private static final String TEXT = "'((?:[^'\\\\]|\\\\.)*+)'";
    private static final Pattern QUOTED = Pattern.compile(TEXT);
    private static final String ONE_CONDITION =
            "([\\w.]+) (?:IN|=|>=) \\(?(true, ?false|" + TEXT + "(?:, ?" + TEXT + ")*+)\\)?";
    private static final Pattern CONDITION = Pattern.compile(ONE_CONDITION, Pattern.CASE_INSENSITIVE);
    private static final Pattern QUERY = Pattern.compile("(?i)select \\* from (?<entity>\\w+)(?: where (?<where>"
            + ONE_CONDITION + "(?: AND " + ONE_CONDITION + ")*+))?"
            + "(?<byId> ORDERBY Id)?(?: STARTPOSITION (?<start>\\d{1,9}))?(?: MAXRESULTS (?<size>\\d{1,4}))?");
    private static final String CHANGED = "MetaData.LastUpdatedTime";

    /** No other field can be searched, a customer's notes among them. */
    private static final Set<String> FILTERABLE = Set.of(
            "Id", "Active", "Name", "DocNumber", "DisplayName", "FullyQualifiedName", "PrimaryEmailAddr", CHANGED);

    /** What stands under {@code QueryResponse}, or else a fault. */
    ObjectNode answer(String text) {
        Matcher query = QUERY.matcher(text);
        Entity entity = query.matches() ? Entity.named(query.group("entity")).orElse(null) : null;
        if (entity == null) {
            return QuickbooksStandIn.fault(4000, "Error parsing query");
        }
        Map<String, String> conditions = new HashMap<>();
        CONDITION
                .matcher(requireNonNullElse(query.group("where"), ""))
                .results()
                .forEach(found -> conditions.put(found.group(1), found.group(2)));
        if (!FILTERABLE.containsAll(conditions.keySet())) {
            return QuickbooksStandIn.fault(4001, "QueryValidationError: a property is not queryable");
        }
        // Inactive records are left out unless the query asks for them.
        boolean withInactive = conditions.remove("Active") != null;
        Stream<ObjectNode> found = books.all(entity.kind)
                .filter(one -> withInactive || one.path("Active").asBoolean(true));
        for (Map.Entry<String, String> condition : conditions.entrySet()) {
            found = found.filter(having(condition.getKey(), condition.getValue()));
        }
        int start = Integer.parseInt(requireNonNullElse(query.group("start"), "1"));
        ArrayNode page = Books.page(
                (query.group("byId") == null ? found.sorted(books.byLastChange().reversed()) : found).toList(),
                start - 1L,
                Math.min(1000, Integer.parseInt(requireNonNullElse(query.group("size"), "100"))));
        return page.isEmpty()
                ? Json.object()
                : Json.object()
                        .put("startPosition", start)
                        .put("maxResults", page.size())
                        .set(entity.title, page);
    }

    private static Predicate<JsonNode> having(String field, String list) {
        Set<String> values = QUOTED.matcher(list)
                .results()
                .map(found -> found.group(1).replaceAll("\\\\(.)", "$1").toLowerCase(Locale.ROOT))
                .collect(toSet());
        JsonPointer pointer = JsonPointer.compile(
                "/" + field.replace('.', '/') + (field.equals("PrimaryEmailAddr") ? "/Address" : ""));
        return one -> {
            String value = one.at(pointer).asText().toLowerCase(Locale.ROOT);
            return field.equals(CHANGED)
                    ? values.stream().allMatch(since -> value.compareTo(since) >= 0)
                    : values.contains(value);
        };
    }
}
