package org.invoicerelay.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.invoicerelay.support.Json;

/** Reads a form whose names nest, as in {@code lines[0][amount]}. Every value is text. */
final class FormBody {
    private FormBody() {}

    static JsonNode parse(Map<String, String> pairs) {
        ObjectNode root = Json.object();
        pairs.forEach((name, value) -> {
            String[] parts = name.replace("]", "").split("\\[", -1);
            ObjectNode parent = root;
            for (int i = 0; i < parts.length - 1; i++) {
                parent = parent.get(parts[i]) instanceof ObjectNode child ? child : parent.putObject(parts[i]);
            }
            parent.put(parts[parts.length - 1], value);
        });
        return withArrays(root);
    }

    private static JsonNode withArrays(JsonNode node) {
        if (node instanceof ObjectNode object) {
            object.properties().forEach(field -> field.setValue(withArrays(field.getValue())));
        }
        return node.has("0") ? Json.array().addAll(node.valueStream().toList()) : node;
    }
}
