package org.invoicerelay.document;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a document that came from a customer's kept details instead of from its rows. They are noted in its content,
 * where they are no difference between copies.
 *
 * @param name the name under which the details are kept
 * @param cells as they stood then; empty texts for a copy of an erased document, which is never sent
 */
public record KeptDetails(String name, Map<String, String> cells) {
    public static final String FIELD = "kept_details";

    /** The cell that names the customer of whom this name is another spelling. It is no column, and is never sent. */
    public static final String ALIAS_OF = "same_as";

    /** What tells two customers of one name apart, the surest first. */
    private static final List<String> TELLING =
            List.of("customer_id", "customer_tax_id", "customer_email", "customer_phone");

    /** Those of them that are remembered from the first invoice that states them. */
    public static final List<String> REMEMBERED = List.of("customer_tax_id", "customer_email");

    public static Optional<KeptDetails> in(JsonNode fields) {
        JsonNode kept = fields.path(FIELD);
        return kept.isObject()
                ? Optional.of(new KeptDetails(kept.path("of").asText(), Json.textsByKey(kept.path("cells"))))
                : Optional.empty();
    }

    /** Without parsing it. */
    public static boolean mayBeIn(String content) {
        return content.contains('"' + FIELD + "\":{");
    }

    public JsonNode toJson() {
        return Json.object().put("of", name).set("cells", Json.MAPPER.valueToTree(new TreeMap<>(cells)));
    }

    /** The cells that stand in for columns. */
    public Map<String, String> columns() {
        Map<String, String> columns = new TreeMap<>(cells);
        columns.remove(ALIAS_OF);
        return columns;
    }

    /** The name under which a customer's details are kept. A code tells two of one name apart. */
    public static @Nullable String nameOf(Map<String, String> customer) {
        String name = customer.get("customer_name");
        String code = customer.get("customer_code");
        return name == null ? code : code == null ? name : name + " (" + code + ")";
    }

    /** The name for one of several customers that share one; empty if nothing tells it from the others. */
    public static Optional<String> distinctName(String name, Map<String, String> customer) {
        // A row that states an id rarely lacks anything else, so that comes last.
        return Stream.concat(TELLING.stream().skip(1), TELLING.stream().limit(1))
                .filter(customer::containsKey)
                .findFirst()
                .map(column -> name + " (" + customer.get(column) + ")");
    }

    /** The customer's cells that a document's own rows state, as text. */
    public static Map<String, String> statedIn(JsonNode fields) {
        Map<String, String> stated = new TreeMap<>();
        fields.propertyStream()
                .filter(field -> Columns.isOfCustomer(field.getKey()))
                .forEach(field -> stated.put(field.getKey(), String.join("; ", Json.texts(field.getValue()))));
        in(fields).ifPresent(kept -> stated.keySet().removeAll(kept.cells.keySet()));
        return stated;
    }

    public static Map<String, String> worthRemembering(Map<String, String> stated) {
        Map<String, String> cells = new TreeMap<>(stated);
        cells.keySet().retainAll(REMEMBERED);
        return cells;
    }

    /** The surest column that both have, which decides whether they are one customer. */
    public static Optional<String> decidingColumn(Map<String, String> one, Map<String, String> other) {
        return TELLING.stream()
                .filter(column -> one.containsKey(column) && other.containsKey(column))
                .findFirst();
    }

    /** That column, if it shows two customers. */
    public static Optional<String> contradiction(Map<String, String> one, Map<String, String> other) {
        return decidingColumn(one, other)
                .filter(column -> Collections.disjoint(
                        spellings(column, one.getOrDefault(column, "")),
                        spellings(column, other.getOrDefault(column, ""))));
    }

    private static List<String> spellings(String column, String cell) {
        return switch (column) {
            case "customer_email" ->
                List.of(cell.toLowerCase(Locale.ROOT).strip().split("\\s*[,;]\\s*"));
            case "customer_phone" -> List.of(Document.lastDigitsOf(cell));
            default -> List.of(Identity.plain(cell.replaceAll("[-./]", "")));
        };
    }

    /** The same columns as they are kept now; one that has been removed is left out. */
    public KeptDetails updatedFrom(Map<String, String> kept) {
        Map<String, String> present = new TreeMap<>(kept);
        present.keySet().retainAll(cells.keySet());
        return new KeptDetails(name, present);
    }
}
