package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Holds every request that the Billgate cases put on the wire against the vendor's own OpenAPI document. */
@EnabledIfSystemProperty(named = "billgate.openapi", matches = ".+")
class BillgateOpenApiTest extends RigTest {
    private JsonNode document;

    @BeforeEach
    void readDocument() throws IOException {
        document = Json.read(Files.readString(Path.of(System.getProperty("billgate.openapi"))));
    }

    @Test
    void everyRequestIsValidAndEveryOperationIsCalled() {
        rig.send(new Bundle(rig.home).read("sample-data/billgate.csv"));
        rig.send(new Bundle(rig.home).read("sample-data/billgate-recurring.csv"))
                .exits(0);
        new Cases("billgate").playAll(rig);

        Set<String> called = new HashSet<>();
        for (Incoming request : rig.requests) {
            String path = document.path("paths")
                    .propertyStream()
                    .map(Map.Entry::getKey)
                    .filter(template -> request.is(
                            request.method() + " " + template.substring(1).replaceAll("\\{\\w+}", "*")))
                    .findFirst()
                    .orElseThrow();
            JsonNode operation =
                    document.path("paths").path(path).required(request.method().toLowerCase(Locale.ROOT));
            called.add(request.method() + path);
            assertThat(Stream.of(operation, document.path("paths").path(path))
                            .flatMap(holder -> holder.path("parameters").valueStream())
                            .map(this::resolved)
                            .map(parameter -> parameter.path("name").asText()))
                    .as("the parameters of %s", path)
                    .containsAll(request.query().keySet());
            JsonNode schema = resolved(operation.path("requestBody")).at("/content/application~1json/schema");
            assertThat(request.body().isMissingNode())
                    .as("%s has a body only if one is documented", path)
                    .isEqualTo(schema.isMissingNode());
            if (!schema.isMissingNode()) {
                assertThat(faults(schema, request.body()))
                        .as("%s %s", path, request.body())
                        .isEmpty();
            }
        }
        assertThat(called).hasSize(33);
    }

    @Test
    void theValidatorFindsFaults() {
        assertThat(faults(
                                Json.object().put("$ref", "#/components/schemas/CreateInvoiceRequest"),
                                Json.read("{\"number\": 7}"))
                        .toString())
                .contains("remark", "/number");
    }

    private JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? document.at(node.path("$ref").asText().substring(1)) : node;
    }

    private List<?> faults(JsonNode schema, JsonNode body) {
        ObjectNode whole = ((ObjectNode) schema).deepCopy().set("components", document.path("components"));
        return SchemaRegistry.withDialect(Dialects.getOpenApi30())
                .getSchema(Json.write(whole))
                .validate(Json.write(body), InputFormat.JSON);
    }
}
