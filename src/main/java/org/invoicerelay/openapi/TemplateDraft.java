package org.invoicerelay.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.support.Json;

/** Drafts templates by the names of a schema's fields. A name proves nothing, so each line is marked. */
record TemplateDraft(ApiDocument api) {
    private static final int DEEPEST = 4;
    private static final Pattern LINES = Pattern.compile("(invoice|line)?(items|lines|rows|positions)");
    private static final Pattern CUSTOMER = Pattern.compile("customer|client|buyer|payer|contact|recipient|billto");

    /** By the model's field, the names that stand for it, in lower case without separators. */
    private static final Map<String, String> OF_DOCUMENT = Map.ofEntries(
            Map.entry(
                    ".reference", "(external|client|invoice|order)?(reference|ref|number|no)(id)?|external(order)?id"),
            Map.entry(".total", "(grand)?total(amount)?|amount|sum"),
            Map.entry(".total_minor", "(total|amount)(in)?(cents|minor)"),
            Map.entry(".currency", "currency(code)?"),
            Map.entry(".issue_date", "(issued?|invoice)?(date|on)"),
            Map.entry(".due_date", "due(date|on|at)"),
            Map.entry(".summary", "name|title|subject|description"),
            Map.entry(".notes", "notes?|remarks?|memo|comment"),
            Map.entry(".customer_id", "(customer|client|contact)(id)?"),
            Map.entry(".tax_included", "(vat|tax)(included|inclusive)"));

    private static final Map<String, String> OF_CUSTOMER = Map.ofEntries(
            Map.entry(".customer_id", "id"),
            Map.entry(".customer_code", "(customer)?code"),
            Map.entry(".customer_name", "(full|company)?name"),
            Map.entry(".customer_tax_id", "(tax|vat)(id|number)"),
            Map.entry(".customer_phone", "phone(number)?"),
            Map.entry(".customer_email", "emails?"),
            Map.entry(".address_line", "(address|street|housenumber|line1)"),
            Map.entry(".address_subdistrict", "subdistrict"),
            Map.entry(".address_district", "district|city"),
            Map.entry(".address_province", "province|state|region"),
            Map.entry(".address_postcode", "post(al)?code|zip(code)?"));
    private static final Map<String, String> OF_LINE = Map.of(
            ".description",
            "description|name|text|title",
            ".quantity",
            "quantity|qty",
            ".unit_price",
            "(unit)?price|unitamount|priceperitem",
            ".amount",
            "(line)?(amount|total)|sum",
            ".discount",
            "discount(amount)?",
            ".tax_rate",
            "(vat|tax)(rate|percent)",
            ".tax",
            "(vat|tax)amount");
    private static final List<Map.Entry<String, String>> OF_REPLY = List.of(
            Map.entry("id", "(invoice)?(id|uid|uuid)"),
            Map.entry("number", "(invoice)?(number|no)"),
            Map.entry("url", "(hosted|shareable|payment|public)?(invoice)?(url|link)"),
            Map.entry("pdf_url", "(invoice)?pdf(url)?"),
            Map.entry("total", "(grand)?total(amount)?|amount|sum"),
            Map.entry("currency", "currency(code)?"),
            Map.entry("status", "status|state"),
            Map.entry("paid_at", "paid(at|on)"),
            Map.entry("created", "created(at)?"));

    /** Where the request that this drafts has our reference; empty if nowhere. */
    Optional<String> referenceField(JsonNode request) {
        return fieldLike(request, requireNonNull(OF_DOCUMENT.get(".reference")));
    }

    String request(JsonNode schema) {
        return "{\n  \"body\": " + object(schema, OF_DOCUMENT, 1) + "\n}\n";
    }

    private String object(JsonNode schema, Map<String, String> vocabulary, int depth) {
        List<String> required = Json.texts(schema.path("required"));
        List<List<String>> fields = new ArrayList<>();
        for (Map.Entry<String, JsonNode> property : schema.path("properties").properties()) {
            JsonNode field = api.schema(property.getValue());
            Optional<String> value = field.path("readOnly").asBoolean()
                    ? Optional.empty()
                    : valueFor(plain(property.getKey()), field, vocabulary, depth);
            String start = Json.write(property.getKey()) + ": ";
            if (value.isPresent()) {
                fields.add(List.of(
                        start + value.get(), value.get().contains("\n") ? "" : " // " + Mapping.GUESS + noteOn(field)));
            } else if (required.contains(property.getKey())) {
                fields.add(List.of(
                        start + "null",
                        " // " + Mapping.GUESS + ": required, and nothing in the model has a like name"));
            }
        }
        String indent = "  ".repeat(depth);
        return IntStream.range(0, fields.size())
                .mapToObj(i -> indent + "  " + fields.get(i).get(0) + (i + 1 < fields.size() ? "," : "")
                        + fields.get(i).get(1) + "\n")
                .collect(joining("", "{\n", indent + "}"));
    }

    private Optional<String> valueFor(String name, JsonNode field, Map<String, String> vocabulary, int depth) {
        JsonNode item = api.schema(field.path("items"));
        if (depth < DEEPEST && item.has("properties") && LINES.matcher(name).matches()) {
            return Optional.of("[for (.lines) " + object(item, OF_LINE, depth + 1) + "]");
        } else if (field.has("properties")) {
            Map<String, String> inner = CUSTOMER.matcher(name).matches() ? OF_CUSTOMER : vocabulary;
            boolean known = !inner.equals(vocabulary) || name.matches("invoice|bill|data|(billing)?address");
            return Optional.of(name)
                    .filter(any -> depth < DEEPEST && known)
                    .map(any -> object(field, inner, depth + 1));
        }
        boolean whole = field.path("type").asText().equals("integer");
        boolean text = field.path("type").asText().equals("string");
        return vocabulary.entrySet().stream()
                .filter(word -> name.matches(word.getValue()))
                .map(Map.Entry::getKey)
                .findFirst()
                .map(source -> {
                    boolean money = source.matches("\\.(total|amount|unit_price|discount|tax)");
                    if (source.equals(".customer_email") && text) {
                        return source + "[0]";
                    }
                    return money && whole ? source + "_minor" : money && text ? "string(" + source + ")" : source;
                });
    }

    private static String noteOn(JsonNode field) {
        return field.has("maximum")
                ? ": at most " + field.path("maximum").decimalValue().toPlainString()
                : field.has("enum") ? ": one of " + field.path("enum") : "";
    }

    /** @param referenceField the request's, which the reply may well repeat */
    String reply(JsonNode schema, Optional<String> referenceField) {
        Optional<String> wrapper =
                fieldLike(schema, "id").isPresent() ? Optional.empty() : fieldLike(schema, "data|invoice|bill|result");
        JsonNode object = wrapper.map(
                        name -> api.schema(schema.path("properties").path(name)))
                .orElse(schema);
        List<String> lines = new ArrayList<>();
        OF_REPLY.forEach(ours -> fieldLike(object, ours.getValue())
                .ifPresent(theirs -> lines.add(Json.write(ours.getKey()) + ": $it." + Json.write(theirs))));
        referenceField
                .filter(object.path("properties")::has)
                .ifPresent(theirs -> lines.add("\"reference\": $it." + Json.write(theirs)));
        fieldLike(object, "status|state").ifPresent(theirs -> {
            ObjectNode words = Json.object();
            Json.texts(api.schema(object.path("properties").path(theirs)).path("enum"))
                    .forEach(word -> words.put(
                            word,
                            plain(word).matches("paid|settled")
                                    ? "paid"
                                    : plain(word).matches("void(ed)?|cancell?ed|deleted") ? "cancelled" : "open"));
            lines.add("\"payment_status\": get-key(" + words + ", string($it." + Json.write(theirs) + "))");
        });
        if (fieldLike(object, OF_REPLY.get(0).getValue()).isEmpty()) {
            lines.add(0, "\"id\": $it.id");
        }
        return "let it = "
                + wrapper.map(name -> "fallback(." + Json.write(name) + ", .)").orElse(".") + "\n{\n"
                + IntStream.range(0, lines.size())
                        .mapToObj(i ->
                                "  " + lines.get(i) + (i + 1 < lines.size() ? "," : "") + " // " + Mapping.GUESS + "\n")
                        .collect(joining())
                + "}\n";
    }

    static Optional<String> fieldLike(JsonNode schema, String pattern) {
        return schema.path("properties")
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(name -> plain(name).matches(pattern))
                .findFirst();
    }

    static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
}
