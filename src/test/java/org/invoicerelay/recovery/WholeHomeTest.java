package org.invoicerelay.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** The home folder was restored together with the ledger, so neither knows what was sent since. */
class WholeHomeTest extends BothLedgers {
    private void sendAndRestore(List<String> types) throws IOException {
        rig.settings("send: {patience: 500ms}");
        rig.send(Workload.csv(1, types)).exits(0);
        Backup.Whole backup = Backup.Whole.of(rig);
        rig.send(Workload.csv(2, types)).exits(0);
        backup.restore();
    }

    @Test
    void eachAccountLooksFirstOrIsPausedAndNobodyIsBilledTwice() throws IOException {
        List<String> types = Workload.types();
        sendAndRestore(types);

        String said = rig.run("ledger", "recover").exits(0).out();
        rig.send(Workload.csv(3, types)).exits(1);

        assertThat(said)
                .contains(
                        "byl is asked for each new reference", "wisecp is paused", "since 20", "account resume navixy");
        for (String type : List.of("apipay", "billgate", "byl")) {
            assertThat(Workload.audit(rig.sandbox, type, 3, rig.results(rig.lastBatch())))
                    .isEqualTo(Map.of("duplicate", 2L, "delivered", 1L));
        }
        for (String type : List.of("bazarbay", "navixy", "wisecp")) {
            assertThat(rig.sandbox.books(type).created(Workload.billing(type).resource()))
                    .hasSize(2);
        }

        // As the pause advises.
        rig.run("cancel", "wisecp", "N-1");
        rig.run("account", "resume", "wisecp").exits(0);
        rig.run("replay", rig.lastBatch());
        assertThat(rig.invoices("wisecp"))
                .extracting(invoice -> invoice.path("total").asInt())
                .containsExactly(100, 101, 102);
    }

    @Test
    void aWisecpWithAListIsAskedAndANavixyWithNothingNewGoesOn() throws IOException {
        rig.sandbox.books("wisecp").set("lists", true);
        sendAndRestore(List.of("wisecp"));

        rig.run("ledger", "recover").exits(0);
        rig.send(Workload.csv(2, "wisecp", "navixy")).exits(0);

        assertThat(rig.column("status")).containsExactly("duplicate", "delivered", "duplicate", "delivered");
    }

    @Test
    void aSearchThatCannotFindAKnownInvoiceIsNotTrusted() throws IOException {
        sendAndRestore(List.of("byl"));
        rig.sandbox.books("byl").all("invoice").forEach(invoice -> invoice.remove("client_reference_id"));

        assertThat(rig.run("ledger", "recover").exits(0).out()).contains("byl is paused");
    }

    @Test
    void aRecoveryThatWasCutShortStillKnowsThatTheHomeIsOld() throws IOException {
        sendAndRestore(List.of("wisecp"));
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY).at("billgate").readsToo());
        rig.run("ledger", "recover").exits(2);
        rig.sandbox.script().clear();

        assertThat(rig.run("ledger", "recover").exits(0).out()).contains("wisecp is paused");
    }

    @Test
    void aBackupFromJustAfterARecoveryIsNotTakenForThatRecovery() throws IOException {
        rig.send(Workload.csv(1, "wisecp")).exits(0);
        Backup.lose(rig);
        assertThat(rig.run("ledger", "recover").exits(0).out()).doesNotContain("paused");
        sendAndRestore(List.of("wisecp"));

        assertThat(rig.run("ledger", "recover").exits(0).out()).contains("wisecp is paused");
    }

    @Test
    void aHomeFolderFromALaterBackupThanTheLedgerIsDeclared() throws IOException {
        rig.send(Workload.csv(1, "byl")).exits(0);
        Backup ledger = Backup.of(rig);
        sendAndRestore(List.of("byl"));
        ledger.restore();

        rig.run("ledger", "recover", "--home-restored").exits(0);
        rig.send(Workload.csv(2, "byl")).exits(0);

        assertThat(rig.invoices("byl")).hasSize(2);
    }

    @Test
    void whatIsRecoveredFromBillgateHasItsCustomerAndDueDate() throws IOException {
        sendAndRestore(List.of("billgate"));

        rig.run("ledger", "recover").exits(0);

        assertThat(rig.ledger().rows("SELECT DISTINCT customer || due_date || issue_date FROM document"))
                .singleElement()
                .asString()
                .startsWith("Siam Tea20");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBatchThatAwaitsApprovalGoesOnWaiting(boolean wholeHome) throws IOException {
        rig.settings("approval: {batch-above: {MNT: 150}}");
        rig.send(Workload.csv(2, "byl")).exits(1);
        String batch = rig.newestBatch();
        Backup.Whole backup = Backup.Whole.of(rig);
        rig.send(Workload.csv(1, "apipay")).exits(0);
        if (wholeHome) {
            rig.run("approve", batch).exits(0);
            backup.restore();
        } else {
            backup.ledger().restore();
        }

        rig.run("ledger", "recover").exits(0);

        assertThat(rig.statuses("N-1")).containsExactly("pending");
        rig.run("approve", batch).exits(0);
        assertThat(rig.invoices("byl")).hasSize(2);
    }

    @Test
    void anApprovalThatTheLedgerMissedSendsNothingAgain() throws IOException {
        rig.settings("approval: {batch-above: {EUR: 150}}");
        rig.send(Workload.csv(2, "wisecp")).exits(1);
        String batch = rig.newestBatch();
        Backup backup = Backup.of(rig);
        rig.run("approve", batch).exits(0);
        backup.restore();
        FileSystemUtils.deleteRecursively(rig.home.resolve("journal"));

        rig.run("ledger", "recover").exits(0);

        assertThat(rig.statuses("N-1")).containsExactly("delivered");
        assertThat(rig.invoices("wisecp")).hasSize(2);
    }

    @Test
    void whatAnotherFileSentIsNotCreditedToABatchThatWasNeverApproved() throws IOException {
        rig.settings("approval: {batch-above: {MNT: 150}}");
        rig.send(Workload.csv(2, "byl")).exits(1);
        String unapproved = rig.newestBatch();
        Backup backup = Backup.of(rig);
        rig.run("cancel", unapproved).exits(0);
        rig.send(Workload.csv(1, "byl")).exits(1);
        rig.run("approve", rig.newestBatch()).exits(0);
        backup.restore();

        rig.run("ledger", "recover").exits(0);

        assertThat(Sheet.column(rig.results(unapproved), "status")).containsExactly("withdrawn", "withdrawn");
        assertThat(rig.statuses("N-0")).containsExactlyInAnyOrder("withdrawn", "delivered");
        rig.send(Workload.csv(1, "byl")).exits(0);
        assertThat(rig.invoices("byl")).hasSize(1);
    }
}
