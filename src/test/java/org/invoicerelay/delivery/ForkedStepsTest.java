package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.support.Bundle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps that users add to the delivery routes. */
@StandIns("wisecp")
class ForkedStepsTest extends RigTest {
    private static final String FAIL =
            "- throwException: {exceptionType: java.io.IOException, message: the audit is down}\n";

    private void addBefore(String file, String step, String added) {
        String line = new Bundle(rig.home)
                .read(file)
                .lines()
                .filter(one -> one.strip().equals(step))
                .findFirst()
                .orElseThrow();
        rig.override(file, "\n" + line, "\n" + line.replace(step, added) + line);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "routes/call.yaml    | - process: {ref: judge}",
                "routes/deliver.yaml | - to: direct:choose-outcome",
                "routes/choose-outcome.yaml | - process: {ref: markDelivered}",
                "routes/choose-outcome.yaml | - to: direct:dead-letter",
                "routes/outcomes.yaml| - process: {ref: scheduleRetry}"
            })
    void aStepThatFailsAfterTheAnswerChangesNoVerdict(String file, String step) {
        addBefore(file, step, FAIL);
        rig.accounts("max-in-flight", 1).fail(Script.Rule.of(Fault.REJECT).atMost(1));
        rig.fail(Script.Rule.of(Fault.THROTTLE).atMost(1));

        rig.send(Workload.csv(3, "wisecp")).exits(1);

        assertThat(rig.column("status")).containsExactly("rejected", "delivered", "delivered");
        assertThat(rig.column("provider_id")).containsExactlyInAnyOrder("", "101", "102");
        assertThat(rig.invoices("wisecp")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"- stop: {}\n", "- to: direct:dead-letter\n", "- removeProperties: {pattern: '*'}\n"})
    void anAcceptedDocumentIsDeliveredWhereverTheRouteTakesIt(String step) {
        rig.override("routes/choose-outcome.yaml", "- process: {ref: markDelivered}\n", step);

        rig.send(Workload.csv(1, "wisecp")).exits(0);

        assertThat(rig.column("provider_id")).containsExactly("101");
    }

    @Test
    void aStepThatReadsTheReplyLeavesItToBeJudged() {
        addBefore(
                "routes/call.yaml",
                "- process: {ref: judge}",
                "- setProperty: {name: seen, simple: '${bodyAs(String)}'}\n");

        rig.send(Workload.csv(1, "wisecp")).exits(0);

        assertThat(rig.column("provider_id")).containsExactly("101");
    }
}
