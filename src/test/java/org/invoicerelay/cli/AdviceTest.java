package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test does what a stop advises, word for word, and judges by the sandbox's records. */
@StandIns("byl")
class AdviceTest extends BothLedgers {
    private static final String HEADER = "provider,operation,reference,target,description,unit_price,customer_id\n";

    private static String bill(String reference, int amount, String customer) {
        return "byl,invoice.create," + reference + ",,Tea," + amount + "," + customer + "\n";
    }

    /** Runs the command that follows these words in what another one said. */
    private Run follow(Run said, String lead) {
        Matcher advice =
                Pattern.compile(Pattern.quote(lead) + " ?(.+?)(\\.? *\n|\\. )").matcher(said.out() + said.err());
        assertThat(advice.find())
                .as("advice after '%s' in:%n%s%s", lead, said.out(), said.err())
                .isTrue();
        return rig.run(advice.group(1).split(" "));
    }

    private List<Integer> billed() {
        return rig.invoices("byl").stream()
                .map(invoice -> invoice.path("amount").asInt())
                .sorted()
                .toList();
    }

    @Test
    void aStoppedBatchIsCancelledAndSubmittedAgain() {
        rig.accounts("max-in-flight", 1)
                .sendAndInterrupt(rig.file(HEADER + bill("A", 1, "") + bill("B", 2, "") + bill("C", 3, "")), 1);
        Run cancel = follow(rig.run("status"), "To withdraw them:").exits(0);
        rig.send(HEADER + bill("C", 30, "")).exits(0);

        assertThat(follow(cancel, "to submit the withdrawn ones again:")
                        .exits(0)
                        .err())
                .contains("1 withdrawn document left out");

        assertThat(billed()).containsExactly(1, 2, 30);
        assertThat(follow(cancel, "to submit the withdrawn ones again:")
                        .exits(2)
                        .err())
                .contains("nothing to submit again");
    }

    @Test
    void aStoppedBatchIsResumed() {
        rig.accounts("max-in-flight", 1).sendAndInterrupt(rig.file(HEADER + bill("A", 1, "") + bill("B", 2, "")), 1);

        follow(rig.run("status"), "To send them:").exits(0);

        assertThat(billed()).containsExactly(1, 2);
    }

    @Test
    void whatIsSubmittedAgainNeedsItsApprovalAgain() {
        rig.settings("approval: {batch-above: {MNT: 1}}");
        Run cancel = follow(rig.send(HEADER + bill("A", 5, "")).exits(1), "To withdraw it:");

        Run again = follow(cancel, "to submit the withdrawn ones again:").exits(1);

        assertThat(billed()).isEmpty();
        follow(again, "To send it:").exits(0);
        assertThat(billed()).containsExactly(5);
    }

    @Test
    void aFileThatIsSentAgainAfterItsApprovalIsLookedAtAnew() {
        rig.settings("approval: {batch-above: {MNT: 100}}");
        String file = rig.file(HEADER + bill("A", 90, "") + bill("B", 20, ""));
        rig.fail(Script.Rule.of(Fault.REJECT).on("\"B\"").atMost(1));
        follow(rig.run("send", file).exits(1), "To send it:").exits(1);
        rig.send(HEADER + "byl,invoice.void,A,,,,\n").exits(0);

        rig.run("send", file).exits(1);

        assertThat(rig.column("status")).containsExactly("conflict", "delivered");
        assertThat(billed()).containsExactly(20, 90);
    }

    @Test
    void aLookAlikeIsSentOnRequest() {
        rig.send(HEADER + bill("007", 5, "")).exits(0);

        follow(rig.send(HEADER + bill("7", 5, "")).exits(1), "if it is another bill, run")
                .exits(0);

        assertThat(billed()).containsExactly(5, 5);
    }

    @Test
    void aLostLedgerIsRecovered() throws IOException {
        String file = rig.file(HEADER + bill("A", 5, ""));
        rig.run("send", file).exits(0);
        Backup.lose(rig);

        follow(rig.run("send", file).exits(2), "Failing that, run:").exits(0);

        rig.run("send", file).exits(0);
        assertThat(billed()).containsExactly(5);
    }

    @Test
    void aMovedAndThenRenamedAccountKeepsItsInvoices() {
        String file = rig.file(HEADER + bill("A", 5, ""));
        rig.run("send", file).exits(0);
        rig.editSettings("127.0.0.1", "localhost");
        Run refused = rig.run("send", file).exits(2);
        follow(refused, "as when going from test to production, run:").exits(2);
        follow(refused, "If it is the same company, run:").exits(0);
        rig.editSettings("    byl:\n", "    shop:\n      type: byl\n");
        String renamed = (HEADER + bill("A", 5, "")).replace("byl,", "shop,");

        follow(rig.send(renamed).exits(2), "If it was renamed, run:").exits(0);

        rig.send(renamed).exits(0);
        assertThat(billed()).containsExactly(5);
    }

    @ParameterizedTest
    @CsvSource({"A-2, 5, ''", "A1X, 6, 7", "Z-9, 5, ''"})
    void aVoidedInvoiceInAYearToDateFileIsAConflictUntilItIsDismissedOnce(
            String reference, int amount, String customer) {
        String voided = bill("A", 5, customer);
        rig.send(HEADER + voided).exits(0);
        rig.send(HEADER + "byl,invoice.void,A,,,,\n").exits(0);
        rig.send(HEADER + bill(reference, amount, customer)).exits(0);
        assertThat(rig.send(HEADER + voided).exits(1).out()).contains("give it a new reference", "dismiss");
        rig.run("dismiss", rig.lastBatch(), "--reason", "billed anew").exits(0);
        rig.run("dismiss", rig.lastBatch(), "--reason", "nothing is left").exits(1);

        rig.send(HEADER + voided + bill(reference, amount, customer) + bill("N", 40, customer))
                .exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate", "delivered");
        assertThat(rig.column("message").get(0)).contains("undone by", "dismissed");
        assertThat(rig.column("payment_status").get(0)).isEqualTo("cancelled");
        assertThat(billed()).containsExactly(5, amount, 40);
    }

    @ParameterizedTest
    @CsvSource({"'', 1", "7, 0"})
    void aCopyReplacesAnotherInSilenceOnlyIfBothNameOneCustomer(String customer, int open) {
        rig.accounts("max-in-flight", 1)
                .sendAndInterrupt(rig.file(HEADER + bill("1000", 1, "") + bill("1001", 1_800_000, customer)), 1);

        Run repair = rig.send(HEADER + bill("1001", 45_000, customer));
        rig.send(HEADER + bill("1001", 45_000, customer));

        assertThat(rig.statuses("1001")).containsExactly("withdrawn", "delivered", "duplicate");
        assertThat(repair.out()
                        .lines()
                        .filter(line -> line.matches(".*needs attention.*1001.*1,800,000.*new reference.*")))
                .hasSize(open);
        assertThat(rig.ledger().rows("SELECT reference FROM document WHERE attention = 'open'"))
                .hasSize(open);
    }
}
