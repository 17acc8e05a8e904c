package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.GZIPInputStream;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Incoming;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** Checks our requests and the stand-in's replies against Xero's own OpenAPI document, with no unknown field allowed. */
@EnabledIfSystemProperty(named = "xero.openapi", matches = ".+")
@StandIns("xero")
class XeroOpenApiTest extends RigTest {
    private static JsonNode document;

    @BeforeAll
    static void readDocument() throws IOException {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(10_000_000);
        options.setMaxAliasesForCollections(10_000);
        try (InputStream in = new GZIPInputStream(Files.newInputStream(Path.of(System.getProperty("xero.openapi"))))) {
            document = Json.MAPPER.valueToTree(new Yaml(options).load(in));
        }
        document.at("/components/schemas").forEach(schema -> {
            if (schema.has("properties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        });
    }

    @Test
    void everyRequestAndReplyIsValid() {
        Set<String> called = new TreeSet<>();
        for (Transcript.Turn turn : Transcript.of(rig, "xero", "send-email: true\nonline-link: true")
                .turns()) {
            Incoming request = turn.request().below("/api.xro/2.0");
            String path = document.path("paths")
                    .propertyStream()
                    .map(Map.Entry::getKey)
                    .filter(template -> request.is(
                            request.method() + " " + template.substring(1).replaceAll("\\{\\w+}", "*")))
                    .findFirst()
                    .orElseThrow();
            JsonNode operation =
                    document.path("paths").path(path).required(request.method().toLowerCase(Locale.ROOT));
            called.add(request.method() + " " + path);
            assertThat(operation
                            .path("parameters")
                            .valueStream()
                            .map(parameter -> resolved(parameter).path("name").asText()))
                    .as("the parameters of %s", path)
                    .containsAll(request.query().keySet());
            assertThat(faults(operation.path("requestBody"), request.body()))
                    .as("%s %s", path, request.body())
                    .isEmpty();
            assertThat(faults(
                            operation
                                    .path("responses")
                                    .required(Integer.toString(turn.reply().status())),
                            Json.readIfValid(turn.reply().body())))
                    .as("%s %s", path, turn.reply())
                    .isEmpty();
        }
        assertThat(called).hasSize(18);
    }

    @Test
    void theValidatorFindsAnUnknownFieldAndAWrongValue() {
        assertThat(faults(
                                document.at("/paths/~1Invoices/put/requestBody"),
                                Json.read("{\"Invoices\": [{\"Number\": \"1\", \"Status\": \"OPEN\"}]}"))
                        .toString())
                .contains("Number", "Status");
    }

    private static JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? document.at(node.path("$ref").asText().substring(1)) : node;
    }

    private static List<?> faults(JsonNode message, JsonNode body) {
        JsonNode schema = resolved(message).at("/content/application~1json/schema");
        if (schema.isMissingNode() || body.isMissingNode()) {
            return schema.isMissingNode() == body.isMissingNode()
                    ? List.of()
                    : List.of("it has a body only if one is documented");
        }
        ObjectNode whole = ((ObjectNode) schema).deepCopy().set("components", document.path("components"));
        return SchemaRegistry.withDialect(Dialects.getOpenApi30())
                .getSchema(Json.write(whole))
                .validate(Json.write(body), InputFormat.JSON);
    }
}
