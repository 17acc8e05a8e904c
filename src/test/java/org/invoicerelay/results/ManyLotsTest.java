package org.invoicerelay.results;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@StandIns("byl")
class ManyLotsTest extends RigTest {
    @ParameterizedTest
    @ValueSource(ints = {1000, 2301})
    void everyRowIsWrittenOnceAndInOrder(int rows) {
        List<String> references =
                IntStream.range(0, rows).mapToObj(i -> "A-" + i).toList();

        rig.send(references.stream()
                        .map(reference -> "byl," + reference + ",Credit,-1\n")
                        .collect(joining("", "provider,reference,description,unit_price\n", "")))
                .exits(1);

        assertThat(rig.column("reference")).isEqualTo(references);
        assertThat(rig.read("dead-letter/" + rig.lastBatch() + ".csv").lines()).hasSize(rows + 1);
        assertThat(Json.read(rig.read("outbox/" + rig.lastBatch() + "/summary.json"))
                        .path("rows")
                        .asInt())
                .isEqualTo(rows);
    }

    @Test
    void whatAnOverriddenRouteChangesInTheFieldsIsWritten() {
        String step = "- bean: {ref: resultSteps, method: results}";
        rig.override(
                "routes/result-files.yaml",
                step,
                "- setVariable: {name: unused, simple: \"${body.fields[1].removeAll}\"}\n              " + step);

        rig.send(Workload.csv(2, "byl")).exits(0);

        assertThat(rig.column("reference")).containsExactly("N-0", "");
        assertThat(rig.read("outbox/" + rig.lastBatch() + "/receipts.jsonl").lines())
                .extracting(line -> Json.read(line).size())
                .containsExactly(ResultRow.COLUMNS.size() + 1, 1);
    }
}
