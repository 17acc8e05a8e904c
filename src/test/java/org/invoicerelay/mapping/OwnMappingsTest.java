package org.invoicerelay.mapping;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@StandIns({"byl", "navixy"})
class OwnMappingsTest extends RigTest {
    private static final String REQUEST = "mappings/byl/invoice.request.jslt";

    @Test
    void aChangedTemplateFailsItsCasesAndASecondCopyKeepsIt() {
        rig.run("mapping", "copy", "byl").exits(0);
        rig.override(REQUEST, ".amount", ".total_minor");

        assertThat(rig.run("mapping", "copy", "byl").exits(0).out()).contains("kept   " + REQUEST);
        assertThat(rig.run("mapping", "test").exits(1).out())
                .contains("FAILED  byl, lines become one amount", "but got {\"amount\":192677500", "2 failed");
        assertThat(rig.run("mapping", "copy", "../byl").exits(2).err()).contains("the nearest is byl");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{name: a, rows: 'reference'}                                  | it expects nothing",
                "{name: a, rows: 'reference', bdy: x}                          | the nearest is body",
                "{name: a, reply: '{\"id\": 5}', gives: '{\"id\": 6}'}         | but got {\"id\":5}",
                "{name: a, reply: '{}', status: 500, verdict: rejected}        | but got unknown"
            },
            quoteCharacter = '`')
    void aCaseThatProvesNothingOrIsWrongFails(String example, String words) {
        rig.write("mappings/byl/cases.yaml", "- " + example);

        assertThat(rig.run("mapping", "test", "byl").exits(1).out()).contains(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ".amont                        | it reads .amont, which the model does not have; the nearest is amount",
                ".unit_price                   | it reads .unit_price, which the model does not have",
                "[for (.lines) .price]         | it reads .price, which .lines does not have",
                ".lines[0].unit_price_minor    | unit_price 0.125 is no whole number of minor units"
            })
    void aFieldThatTheModelLacksIsAnErrorAndNoRequest(String field, String words) {
        rig.override(REQUEST, ".amount", field);
        String file = rig.file("provider,reference,title,quantity,unit_price\nbyl,A,Pins,80,0.125\n");

        assertThat(rig.run("check", file).exits(2).err()).contains(REQUEST, words);
        rig.run("send", file).exits(1);

        assertThat(rig.column("message")).singleElement().asString().contains("could not be mapped", words);
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void aDocumentThatCannotBeMappedAmongManyFailsAloneAndEachOtherGoesAsItself() {
        rig.accounts("max-in-flight", 32);
        rig.override(REQUEST, ".summary", "string(.lines[0].unit_price_minor)");

        rig.send(IntStream.rangeClosed(1, 200)
                        .mapToObj(i -> "byl,A-%d,Pins,80,%s\n".formatted(i, i % 20 == 0 ? "0.125" : i))
                        .collect(joining("", "provider,reference,title,quantity,unit_price\n", "")))
                .exits(1);

        assertThat(rig.results(rig.lastBatch()))
                .filteredOn(row -> row.get("message").contains("could not be mapped"))
                .extracting(row -> row.get("reference"))
                .hasSize(10)
                .allMatch(reference -> Integer.parseInt(reference.substring(2)) % 20 == 0);
        assertThat(rig.requests)
                .hasSize(190)
                .allSatisfy(request -> assertThat(
                                request.body().path("client_reference_id").asText())
                        .isEqualTo("A-" + request.body().path("amount").asInt() / 80));
    }

    @Test
    void theHistoryHoldsWhatLeftThoughATemplateNeverGivesTheSameTwice() {
        rig.accounts("max-in-flight", 32);
        rig.override(REQUEST, ".summary", "string(random())");

        rig.send(Workload.csv(200, "byl")).exits(0);

        assertThat(rig.ledger().rows("SELECT request FROM history"))
                .map(request -> Json.read(request).at("/body/description").asText())
                .hasSize(200)
                .containsExactlyInAnyOrderElementsOf(rig.requests.stream()
                        .map(request -> request.body().path("description").asText())
                        .toList());
    }

    @Test
    void theLinesOfTheStandardModelComeToItsTotals() {
        rig.write(
                REQUEST,
                "{\"body\": {\"sums\": [.net, .tax, .total, .total_minor, .due_date], \"lines\": [for (.lines) [.quantity, .unit_price, .discount, .amount, .tax, .total_minor]]}}");

        Run check = rig.run("check", "--json", rig.file("""
                provider,reference,issue_date,due_days,description,quantity,unit_price,line_amount,discount_rate,tax_rate
                byl,A,2027-01-30,2,a,1,0.05,,,10
                byl,A,,,b,1,0.05,,,10
                byl,A,,,c,3,,10,,
                byl,A,,,d,2,5,,12.5,
                """));

        assertThat(check.exits(0).out())
                .contains(
                        "\"sums\":[18.85,0.01,18.86,1886,\"2027-02-01\"],\"lines\":[[1,0.05,0.00,0.05,0.01,6],[1,0.05,0.00,0.05,0.00,5],[1,10.00,0.00,10.00,0.00,1000],[2,5.00,1.25,8.75,0.00,875]]");
    }

    @Test
    void checkAndDoctorNameWhatIsInForceAndWhatIsMisnamed() {
        rig.override(REQUEST, ".summary", ".reference");
        rig.write("mappings/byl/invoice.requst.jslt", "{}");
        rig.write("mappings/Navixy/invoice.request.jslt", "{}");
        rig.write("routes/deliver.yml", "[]");
        rig.write("routes/mine.yaml", "- routeConfiguration:\n    id: read-errors\n");
        rig.write("route/deliver.yaml", "[]");

        for (Run run : List.of(rig.run("check", rig.file(Workload.csv(1, "byl"))), rig.run("doctor"))) {
            assertThat(run.out())
                    .contains(
                            "overrides in force: routes/errors.yaml, routes/mine.yaml (added), " + REQUEST + "\n",
                            "invoice.requst.jslt is not used; to replace " + REQUEST,
                            "Navixy/invoice.request.jslt is not used; to replace mappings/navixy/invoice.request.jslt",
                            "deliver.yml is not used; to replace routes/deliver.yaml",
                            "mine.yaml defines read-errors, as routes/errors.yaml does",
                            "route/ is not read");
        }
    }

    @Test
    void everyPackedMappingPassesItsCases() {
        assertThat(rig.run("mapping", "test").exits(0).out().lines())
                .hasSize(Workload.CATALOGUE.mappings().size());
    }

    @Test
    void minorUnitsAreReadExactly() {
        rig.write("mappings/byl/invoice.reply.jslt", "{\"id\": .id, \"total\": from-minor(.cents, 2)}");
        rig.write(
                "mappings/byl/cases.yaml",
                "- {reply: '{\"id\": 1, \"cents\": 9007199254740993}', gives: '{\"total\": 90071992547409.93}'}");

        rig.run("mapping", "test").exits(0);
    }
}
