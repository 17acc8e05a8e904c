package org.invoicerelay.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Manual;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** The home folder and the ledger vouch for each other. */
class RecoveryTest extends BothLedgers {
    private static final List<String> TYPES = Workload.types();

    private void remove(String... names) throws IOException {
        for (String name : names) {
            FileSystemUtils.deleteRecursively(rig.home.resolve(name));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLostLedgerSendsNothingUntilItIsRecovered(boolean asAReleasedHome) throws IOException {
        rig.send(Workload.csv(2, TYPES)).exits(0);
        String first = rig.read("outbox/" + rig.lastBatch() + "/results.csv");
        Backup.lose(rig);
        if (asAReleasedHome) {
            remove(".ledger-mark", "journal");
        }

        assertThat(rig.send(Workload.csv(3, TYPES)).exits(2).err())
                .contains("is empty or was missing", "ledger recover");
        assertThat(rig.run("doctor").exits(1).out()).contains("FAILED  ledger");
        rig.run("serve").exits(2);
        assertThat(Manual.follow(rig, "deployment.md", "Restoring a backup")).contains("18 delivered");
        rig.run("ledger", "recover").exits(0);

        rig.send(Workload.csv(3, TYPES)).exits(0);
        TYPES.forEach(type -> assertThat(Workload.audit(rig.sandbox, type, 3, rig.results(rig.lastBatch())))
                .isEqualTo(Map.of("duplicate", 2L, "delivered", 1L)));
        assertThat(rig.read("outbox/" + rig.batches().get(0) + "/results.csv")).isEqualTo(first);
        rig.send(Workload.csv(1, "wisecp").replace("Tea,100", "Tea,5")).exits(1);
        rig.run("doctor").exits(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDecisionIsRecoveredFromResultsWithOrWithoutTheNewerColumns(boolean older) throws IOException {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY));
        rig.send(Workload.csv(1, "wisecp")).exits(1);
        rig.run("resolve", "wisecp", "N-0", "--delivered", "101").exits(0);
        String results = "outbox/" + rig.lastBatch() + "/results.csv";
        rig.write(
                results,
                older
                        ? rig.read(results).replaceAll("(?m)(,[^,\\r\\n]*){6}$", "")
                        : rig.read(results).replace("confirmed by", "worded otherwise by"));
        assertThat(rig.results(rig.lastBatch()).get(0).containsKey("pdf_url")).isNotEqualTo(older);
        Backup.lose(rig);

        rig.run("ledger", "recover").exits(0);

        assertThat(rig.run("status", "N-0", "--json").jsonLines())
                .singleElement()
                .satisfies(one -> assertThat(one.path("reason").asText()).isEqualTo("confirmed"));
        rig.run("resolve", "wisecp", "N-0", "--undo");
        assertThat(rig.statuses("N-0")).containsExactly("in_doubt");
    }

    @Test
    void aRestoredLedgerSendsNeitherItsQueueNorWhatWasCancelled() throws IOException {
        String batch = rig.accounts("max-in-flight", 1).sendAndInterrupt(rig.file(Workload.csv(4, "wisecp")), 1);
        Backup backup = Backup.of(rig);
        rig.run("cancel", "wisecp", "N-3").exits(0);
        rig.run("resume", batch).exits(1);
        rig.send(Workload.csv(1, "byl")).exits(0);
        backup.restore();

        for (List<String> command : List.of(List.of("sync"), List.of("resume", batch), List.of("cancel", batch))) {
            assertThat(rig.run(command.toArray(String[]::new)).exits(2).err())
                    .contains("is older than this home folder");
        }
        rig.run("ledger", "recover").exits(0);

        assertThat(Sheet.column(rig.results(batch), "status"))
                .containsExactly("delivered", "delivered", "delivered", "withdrawn");
        rig.send(Workload.csv(1, "byl")).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate");
        assertThat(rig.batches()).hasSize(4);
        assertThat(rig.invoices("wisecp")).hasSize(3);
    }

    @Test
    void withoutResultFilesWhatMayHaveLeftIsFoundOrInDoubt() throws IOException {
        rig.send(Workload.csv(1, TYPES)).exits(0);
        Backup.lose(rig);
        remove("outbox");

        rig.run("ledger", "recover").exits(0);

        rig.send(Workload.csv(1, TYPES)).exits(1);
        assertThat(rig.column("status"))
                .containsExactly(TYPES.stream()
                        .map(type -> List.of("navixy", "wisecp").contains(type) ? "in_doubt" : "duplicate")
                        .toArray(String[]::new));
        TYPES.forEach(type -> Workload.audit(rig.sandbox, type, 1, rig.results(rig.lastBatch())));
    }

    @Test
    void aWholeHomeThatWasRestoredLearnsFromTheProviders() throws IOException {
        rig.send(Workload.csv(1, "apipay", "billgate")).exits(0);
        Backup.lose(rig);
        remove("outbox", "journal", ".ledger-mark");
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY).at("billgate").readsToo());
        assertThat(rig.run("ledger", "recover").exits(2).err()).contains("--offline");
        rig.send(Workload.csv(1, "apipay")).exits(2);
        rig.sandbox.script().clear();

        rig.run("ledger", "recover").exits(0);

        rig.send(Workload.csv(1, "apipay", "billgate")).exits(0);
        assertThat(rig.column("status")).containsOnly("duplicate");
    }

    @Test
    void recoveryKeepsARehearsalApartAndFollowsARename() throws IOException {
        rig.send(Workload.csv(2, "wisecp")).exits(0);
        rig.editSettings("127.0.0.1", "localhost");
        rig.run("account", "rebind", "wisecp", "--new").exits(0);
        rig.send(Workload.csv(1, "wisecp")).exits(0);
        rig.editSettings("    wisecp:\n", "    shop:\n      type: wisecp\n");
        rig.run("account", "rename", "wisecp", "shop").exits(0);
        Backup.lose(rig);

        rig.run("ledger", "recover").exits(0);

        rig.send(Workload.csv(2, "wisecp").replace("wisecp,", "shop,")).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate", "delivered");
        assertThat(rig.column("provider_id")).containsExactly("103", "104");
    }

    @Test
    void startingAnewIsDeliberateAndWritesOverNoFolder() throws IOException {
        String file = rig.file(Workload.csv(1, "wisecp"));
        rig.run("send", file).exits(0);
        Backup.lose(rig);

        rig.run("ledger", "start-anew").exits(2);
        rig.run("ledger", "start-anew", "--yes").exits(0);
        rig.run("ledger", "recover").exits(0);

        rig.run("send", file).exits(0);
        assertThat(rig.batches())
                .extracting(batch -> rig.results(batch).get(0).get("provider_id"))
                .containsExactly("101", "102");
    }
}
