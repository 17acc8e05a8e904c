package org.invoicerelay.provider.internal.file;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.YamlFiles;
import org.invoicerelay.support.YamlSchema;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private static final JsonNode SCHEMA =
            Json.read(Bundle.findPacked(YamlSchema.PROVIDER).orElseThrow());

    @Test
    void theRecordsAndTheSchemaNameTheSameKeys() {
        Map<Class<?>, Set<String>> inSchema = new LinkedHashMap<>();
        collectKeys(SCHEMA, ProviderFile.class, inSchema);

        assertThat(inSchema).containsKeys(AuthPart.Company.class, CallPart.Idempotency.class, ErrorPart.class);
        inSchema.forEach((type, keys) ->
                assertThat(componentsOf(type).keySet()).as(type.getName()).containsExactlyInAnyOrderElementsOf(keys));
    }

    /** Walks the schema and the records together. A record that stands in several places gets the keys of them all. */
    private static void collectKeys(JsonNode given, Type type, Map<Class<?>, Set<String>> found) {
        JsonNode schema =
                given.has("$ref") ? SCHEMA.at(given.path("$ref").asText().substring(1)) : given;
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            JsonNode element = generic.getRawType().equals(Optional.class)
                    ? schema
                    : schema.path(generic.getRawType().equals(Map.class) ? "additionalProperties" : "items");
            collectKeys(element, arguments[arguments.length - 1], found);
        } else if (type instanceof Class<?> part && part.isRecord()) {
            Set<String> keys = found.computeIfAbsent(part, any -> new HashSet<>());
            schema.path("anyOf").forEach(alternative -> collectKeys(alternative, part, found));
            schema.path("properties").forEachEntry((key, value) -> {
                keys.add(key);
                collectKeys(value, componentsOf(part).getOrDefault(key, Object.class), found);
            });
        }
    }

    private static Map<String, Type> componentsOf(Class<?> type) {
        Map<String, Type> components = new LinkedHashMap<>();
        for (RecordComponent component : type.getRecordComponents()) {
            components.put(RecordBinder.keyOf(component), component.getGenericType());
        }
        components.remove(RecordBinder.OWN_TREE);
        return components;
    }

    @Test
    void aSingleTextStandsForAListOfOne() {
        ProviderFile file = parse("errors: [{status: 409, when: {/code: [a, b], /kind: c}, wait: 5s}]");

        assertThat(file.errors()).singleElement().satisfies(rule -> {
            assertThat(rule.status()).containsExactly("409");
            assertThat(rule.when()).isEqualTo(Map.of("/code", List.of("a", "b"), "/kind", List.of("c")));
            assertThat(rule.waitFor()).isEqualTo("5s");
        });
    }

    @Test
    void aProcessorMayHaveItsOwnKeysAndShapes() {
        ProviderFile file = parse("""
                processor: Own
                region: {name: eu}
                webhook: by-mail
                headers: [one, two]
                defaults: {max-in-flight: many, requests-per-second: 2.5, colour: red}
                """);

        assertThat(file.webhook()).isEmpty();
        assertThat(file.headers()).isEmpty();
        assertThat(file.defaults().maxInFlight()).isEmpty();
        assertThat(file.defaults().requestsPerSecond()).isEqualTo(2.5);
        assertThat(file.yaml().at("/region/name").asText()).isEqualTo("eu");
    }

    private static ProviderFile parse(String yaml) {
        return ProviderFile.of(YamlFiles.parse(yaml, "provider.yaml"));
    }
}
