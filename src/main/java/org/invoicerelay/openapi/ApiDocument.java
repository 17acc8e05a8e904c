package org.invoicerelay.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.YamlFiles;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;

/** An OpenAPI 3 document, with its references within itself followed. */
record ApiDocument(JsonNode root) {
    private static final int DEEPEST = 8;

    static ApiDocument read(Path file) {
        try {
            String text = Files.readString(file, UTF_8).replace("\ufeff", "");
            JsonNode root = Json.readIfValid(text).isObject()
                    ? Json.read(text)
                    : Json.MAPPER.valueToTree(new Yaml().load(text));
            if (!root.path("openapi").asText().startsWith("3")
                    || !root.path("paths").isObject()) {
                throw new Refusal(file + " is no OpenAPI 3 document with paths"
                        + (root.has("swagger") ? "; convert it from Swagger 2 first" : ""));
            }
            return new ApiDocument(root);
        } catch (YAMLException e) {
            throw new Refusal(file + YamlFiles.describe(e));
        } catch (IOException e) {
            throw new Refusal(file + " cannot be read as UTF-8 text: " + Words.cause(e), e);
        }
    }

    JsonNode resolve(JsonNode node) {
        JsonNode target = node;
        for (int hops = 0; target.path("$ref").asText().startsWith("#/") && hops < DEEPEST; hops++) {
            target = root.at(target.path("$ref").asText().substring(1));
        }
        return target;
    }

    /** A schema with its allOf merged, and the first of its alternatives. */
    JsonNode schema(JsonNode node) {
        return schema(node, 0);
    }

    private ObjectNode schema(JsonNode node, int depth) {
        ObjectNode merged = Json.object();
        if (depth < DEEPEST && resolve(node) instanceof ObjectNode own) {
            Stream.of(own.path("allOf").valueStream(), Stream.of(own.at("/oneOf/0"), own.at("/anyOf/0")))
                    .flatMap(parts -> parts)
                    .forEach(part -> merge(merged, schema(part, depth + 1)));
            merge(merged, own);
        }
        return merged;
    }

    private static void merge(ObjectNode into, ObjectNode part) {
        part.properties().forEach(entry -> {
            if (entry.getKey().equals("properties") && entry.getValue() instanceof ObjectNode properties) {
                into.withObjectProperty("properties").setAll(properties);
            } else if (entry.getKey().equals("required") && entry.getValue() instanceof ArrayNode required) {
                into.withArrayProperty("required").addAll(required);
            } else {
                into.set(entry.getKey(), entry.getValue());
            }
        });
    }

    JsonNode call(String path, String method) {
        return root.path("paths").path(path).path(method);
    }

    List<JsonNode> parameters(String path, String method, String place) {
        return Stream.of(root.path("paths").path(path), call(path, method))
                .flatMap(owner -> owner.path("parameters").valueStream())
                .map(this::resolve)
                .filter(parameter -> parameter.path("in").asText().equals(place))
                .toList();
    }

    boolean takesForm(JsonNode call) {
        JsonNode content = resolve(call.path("requestBody")).path("content");
        return !content.has("application/json") && content.has("application/x-www-form-urlencoded");
    }

    JsonNode requestOf(JsonNode call) {
        return schemaIn(call.path("requestBody"));
    }

    JsonNode replyOf(JsonNode call) {
        return schemaIn(call.path("responses")
                .propertyStream()
                .filter(reply -> reply.getKey().startsWith("2"))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(MissingNode.getInstance()));
    }

    private JsonNode schemaIn(JsonNode body) {
        JsonNode content = resolve(body).path("content");
        return schema((content.has("application/json")
                        ? content.path("application/json")
                        : content.valueStream().findFirst().orElse(content))
                .path("schema"));
    }
}
