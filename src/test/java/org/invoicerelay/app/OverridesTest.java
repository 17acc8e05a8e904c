package org.invoicerelay.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that users put into the home folder's routes/. */
@StandIns("byl")
class OverridesTest extends RigTest {
    private static final String MARK = "- process: {ref: markDelivered}";

    @Test
    void sendLoadsAFurtherFileButStartsNothingThatFetchesWork() {
        rig.override("routes/choose-outcome.yaml", MARK, MARK + "\n                  - to: direct:audit");
        rig.write("theirs/waiting.txt", "not for send");
        rig.write("routes/audit.yaml", """
                - from:
                    uri: direct:audit
                    steps:
                      - setBody: {simple: "${header.verdict};"}
                      - to: "file:%1$s?fileName=audit.txt&fileExist=Append"
                - from:
                    uri: "file:%1$s/theirs?initialDelay=0&delete=true"
                    steps:
                      - bean: {ref: inbox, method: take}
                """.formatted(rig.home));

        rig.send(Workload.csv(2, "byl")).exits(0);

        assertThat(rig.read("audit.txt")).isEqualTo("accepted;accepted;");
        assertThat(rig.home.resolve("theirs/waiting.txt")).exists();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "- proces: {ref: markDelivered}    | proces",
                "- process: {ref: markDelivred}    | markDelivred",
                "- to: kafak:audit                 | kafak",
                "- process: {ref: [hunter2         | line"
            })
    void aRouteThatCannotLoadGivesItsFileAndCause(String step, String cause) {
        rig.override("routes/choose-outcome.yaml", MARK, step);

        for (Run run : List.of(rig.send(Workload.csv(1, "byl")), rig.run("serve"))) {
            assertThat(run.exits(2).err())
                    .startsWith("routes/choose-outcome.yaml")
                    .contains(cause)
                    .doesNotContain("hunter2", "\tat ")
                    .hasLineCount(1);
        }
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void aTemplateThatAnOverrideHasLostIsNamed() {
        rig.override("routes/settle.yaml", "id: settle", "id: setle");

        assertThat(rig.send(Workload.csv(1, "byl")).exits(2).err()).contains("no route template settle");
    }
}
