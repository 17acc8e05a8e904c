package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every provider must do. A new one is covered as soon as it has a mapping folder. */
@ParameterizedClass
@MethodSource("org.invoicerelay.rig.Workload#types")
class ProviderContractTest extends RigTest {

    private final String type;
    private final Cases cases;

    ProviderContractTest(String type) {
        this.type = type;
        this.cases = new Cases(type);
    }

    @BeforeEach
    void letEveryInstallationList() {
        rig.only(type).sandbox.books(type).set("lists", true);
    }

    @Test
    void mapsEachExampleToItsRequest() {
        rig.run("mapping", "copy", type).exits(0);

        assertThat(rig.run("mapping", "test").exits(0).out())
                .startsWith(type + ": "
                        + cases.all().stream().filter(one -> !one.has("read")).count() + " passed, 0 failed");
        rig.accounts("time-zone", "Europe/London");
        assertThat(rig.run("doctor").out()).doesNotContain("warning");
        rig.requests.clear();
        rig.run("mapping", "test", type);
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void everyOperationInTheCatalogueHasAPassingEndToEndCase() {
        assertThat(cases.playAll(rig))
                .containsExactlyInAnyOrderElementsOf(
                        Workload.CATALOGUE.mappings().get(type).operations().keySet());
    }

    @Test
    void repeatsAWriteAfterALostReplyOnlyIfThatIsHarmless() {
        Map<String, Integer> created = new HashMap<>();
        for (JsonNode example : cases.all().stream().filter(Cases::canBeSent).toList()) {
            rig.fail(Script.Rule.of(Fault.LOSE_REPLY).atMost(1));
            cases.run(rig, example, "send");

            Map<String, String> result = rig.results(rig.lastBatch()).get(0);
            Mapping mapping = Workload.CATALOGUE.mappings().get(type);
            Operation operation = mapping.operation(result.get("operation"));
            assertThat(rig.sandbox.script().struck()).containsEntry(Fault.LOSE_REPLY, 1);
            assertThat(result)
                    .containsEntry("status", example.path("after-a-lost-reply").asText("delivered"));
            if (mapping.factsOf(operation).has("steps")
                    || mapping.factsOf(operation).has("idempotency")) {
                created.merge(operation.resource(), operation.creates() ? 1 : 0, Integer::sum);
                assertThat(rig.sandbox.books(type).created(operation.resource()))
                        .hasSize(created.get(operation.resource()));
            } else {
                assertThat(result).containsEntry("attempts", operation.harmless() ? "2" : "1");
            }
        }
    }

    @Test
    void aWrongKeyCostsOneRequestAndFailsTheBatchWithTheCause() {
        rig.editSettings(Sandbox.KEY, "expired-secret");

        rig.send(Workload.csv(200, type)).exits(1);

        assertThat(rig.column("status")).hasSize(200).containsOnly("failed");
        assertThat(rig.column("message")).allMatch(message -> message.contains("refuses the account"));
        assertThat(rig.requests.size()).isBetween(1, 9);
    }

    @Test
    void aRefusedDocumentIsRejectedInTheProvidersWordsAndStopsNoOther() {
        rig.accounts("max-in-flight", 1).fail(Script.Rule.of(Fault.REJECT).atMost(1));

        rig.send(Workload.csv(3, type)).exits(1);

        assertThat(rig.column("status")).containsExactly("rejected", "delivered", "delivered");
        assertThat(rig.column("message").get(0)).contains("This customer is blocked");
        String calls = type.equals("stripe") ? "3" : "1";
        assertThat(rig.column("attempts")).containsExactly("1", calls, calls);
    }

    @Test
    void theKeyReachesNoFileAndNoOutput() throws IOException {
        rig.fail(Script.Rule.of(Fault.ERROR_AFTER).atMost(1));
        String said = rig.send(Workload.csv(3, type)).toString()
                + rig.run("status", "N-0", "--json")
                + rig.run("doctor")
                + rig.run("check", "--json", rig.file(Workload.csv(1, type)));

        assertThat(said).contains("N-0").doesNotContain(Sandbox.KEY);
        try (Stream<Path> files = Files.walk(rig.home)) {
            assertThat(files.filter(file -> Files.isRegularFile(file) && !file.endsWith("relay.yaml")))
                    .hasSizeGreaterThan(4)
                    .allSatisfy(file -> assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                            .doesNotContain(Sandbox.KEY));
        }
    }
}
