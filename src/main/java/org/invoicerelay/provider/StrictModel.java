package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.schibsted.spt.data.jslt.JsltException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** A model that refuses to be asked for a field that it cannot have. JSLT would leave such a field out in silence. */
final class StrictModel {
    /** The field that stands in for every other, in a reply that a dry run does not have. */
    static final String ANY = "*";

    private final Set<String> read = new HashSet<>();
    private final JsonNode root;
    private boolean watching = true;

    /** The fields that may be absent. */
    record Optionals(Set<String> ofDocument, Set<String> ofIds, Set<String> ofLines) {}

    StrictModel(ObjectNode model, Optionals optional) {
        this.root = watched(model, "", optional.ofDocument, optional);
    }

    JsonNode render(UnaryOperator<JsonNode> template) {
        try {
            return template.apply(root);
        } finally {
            watching = false;
        }
    }

    /** The names of the fields that the template read, at any depth. */
    Set<String> read() {
        return read;
    }

    private JsonNode watched(JsonNode node, String where, Set<String> mayBeAbsent, Optionals optional) {
        if (node.isArray()) {
            ArrayNode items = Json.array();
            node.forEach(item -> items.add(watched(item, where, optional.ofLines, optional)));
            return items;
        } else if (!node.isObject()) {
            return node;
        }
        ObjectNode fields = new Fields(where, mayBeAbsent);
        node.properties()
                .forEach(field -> fields.set(
                        field.getKey(), watched(field.getValue(), field.getKey(), optional.ofIds, optional)));
        return fields;
    }

    private final class Fields extends ObjectNode {
        private static final long serialVersionUID = 1L;

        private final String where;
        private final transient Set<String> mayBeAbsent;

        Fields(String where, Set<String> mayBeAbsent) {
            super(Json.MAPPER.getNodeFactory());
            this.where = where;
            this.mayBeAbsent = mayBeAbsent;
        }

        @Override
        public @Nullable JsonNode get(String name) {
            JsonNode value = _children.getOrDefault(name, _children.get(ANY));
            if (watching) {
                read.add(name);
                if (value == null && !mayBeAbsent.contains(name)) {
                    throw new JsltException(complaint(name));
                }
            }
            return value;
        }

        private String complaint(String name) {
            String whole = name.replaceFirst("_minor$", "");
            if (_children.containsKey(whole)) {
                return "it reads ." + name + ", but " + whole + " " + _children.get(whole)
                        + " is no whole number of minor units";
            }
            Set<String> known = new HashSet<>(mayBeAbsent);
            known.addAll(_children.keySet());
            return "it reads ." + name + ", which " + (where.isEmpty() ? "the model" : "." + where) + " does not have"
                    + Words.suggestion(name, known);
        }
    }
}
