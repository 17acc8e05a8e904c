package org.invoicerelay.books;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Stream;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Manual;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An account is bound to its books. */
class BooksTest extends BothLedgers {
    private static final String TWO = Workload.csv(2, "byl");

    private String address(Sandbox sandbox) {
        return sandbox.port() + "/byl";
    }

    @Test
    void goingLiveSendsTheRealInvoicesAndARehearsalVoidsNothing() throws IOException {
        rig.accounts("max-in-flight", 1).send(TWO).exits(0);
        String stopped = rig.sendAndInterrupt(rig.file(TWO.replace("N-", "R-")), 1);
        try (Sandbox production = Sandbox.start(0)) {
            rig.editSettings(address(rig.sandbox), address(production));
            assertThat(rig.send(TWO).exits(2).err()).contains("account rebind byl --same", "account rebind byl --new");
            assertThat(rig.run("doctor").exits(1).out()).contains("FAILED  account byl");
            Stream.of("sync", "serve").forEach(command -> rig.run(command).exits(2));
            assertThat(rig.run("account", "rebind", "byl", "--same").exits(2).err())
                    .contains("use --new");

            assertThat(Manual.follow(rig, "accounts.md", "Going live")).contains("byl~1");
            rig.send(TWO).exits(0);
            assertThat(rig.run("account", "rebind", "byl", "--new").exits(0).out())
                    .contains("nothing was changed");
            rig.send("provider,operation,reference\nbyl,invoice.void,R-0\n").exits(1);
            rig.run("resume", stopped).exits(1);

            assertThat(production.books("byl").created("invoice"))
                    .extracting(invoice -> invoice.path("status").asText())
                    .containsExactly("open", "open");
            assertThat(rig.statuses("N-0")).containsExactly("delivered", "delivered");
            assertThat(rig.statuses("R-1")).containsExactly("withdrawn");

            rig.editSettings(address(production), address(rig.sandbox));
            rig.run("account", "rebind", "byl", "--new").exits(0);
            rig.editSettings(address(rig.sandbox), address(production));
            assertThat(rig.run("account", "rebind", "byl", "--new").exits(0).out())
                    .contains("counts again");
            rig.send(TWO).exits(0);
            assertThat(rig.column("status")).containsOnly("duplicate");
        }
    }

    @Test
    void aServiceThatMovedKeepsItsDocuments() throws IOException {
        rig.send(TWO).exits(0);
        rig.editSettings(address(rig.sandbox), address(rig.sandbox) + "/");
        rig.send(TWO).exits(0);
        rig.editSettings("127.0.0.1:" + address(rig.sandbox), "localhost:" + address(rig.sandbox));
        rig.send(TWO).exits(2);
        assertThat(rig.run("account", "rebind", "byl", "--new").exits(2).err()).contains("billed again");

        Manual.follow(rig, "accounts.md", "A service that has moved");

        rig.send(TWO).exits(0);
        assertThat(rig.column("status")).containsOnly("duplicate");
        rig.editSettings("project-id: 1", "project-id: 2");
        assertThat(rig.send(TWO).exits(2).err()).contains("project-id 1", "project-id 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRenamedAccountBillsNobodyAgain(boolean withANewKey) throws IOException {
        rig.send(TWO).exits(0);
        rig.editSettings("    byl:\n", "    shop:\n      type: byl\n");
        if (withANewKey) {
            Workload.types().forEach(type -> rig.sandbox.books(type).replaceKey(Sandbox.KEY + "~2"));
            rig.editSettings(Sandbox.KEY, Sandbox.KEY + "~2");
        }
        String renamed = TWO.replace("byl,", "shop,");
        assertThat(rig.send(renamed).exits(2).err()).contains("account rename byl shop");
        rig.run("doctor").exits(1);

        Manual.follow(rig, "accounts.md", "Renaming");
        rig.run("account", "rename", "byl", "shop").exits(2);

        rig.send(renamed).exits(0);
        assertThat(rig.column("status")).containsOnly("duplicate");
        rig.run("doctor").exits(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"apipay", "bazarbay", "billgate", "byl", "navixy"})
    void aNewKeyIsAcceptedOnlyIfItOpensTheSameBooks(String type) {
        rig.send(Workload.csv(1, type)).exits(0);
        rig.editSettings(Sandbox.KEY, "sandbox-other");
        assertThat(rig.send(Workload.csv(2, type)).exits(2).err()).contains("does not show what the ledger delivered");

        rig.sandbox.books(type).replaceKey(Sandbox.KEY + "~2");
        rig.editSettings("sandbox-other", Sandbox.KEY + "~2");

        rig.send(Workload.csv(2, type)).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate", "delivered");
    }

    @Test
    void aNewKeyThatCannotBeCheckedSendsNothing() {
        rig.send(Workload.csv(1, "byl")).exits(0);
        rig.editSettings(Sandbox.KEY, "sandbox-other");
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY).on("invoices/101").readsToo());

        rig.send(TWO).exits(1);

        assertThat(rig.column("message").get(1)).contains("could not be checked");
        assertThat(rig.sandbox.books("byl", "sandbox-other").created("invoice")).isEmpty();
    }

    @Test
    void aBillIsNotSentUnderBothNamesOfOneSetOfBooks() {
        rig.addAccount("twin", "byl", "project-id: 1, api-key: " + Sandbox.KEY)
                .send(TWO)
                .exits(0);

        rig.send(Workload.csv(3, "byl").replace("byl,", "twin,")).exits(1);

        assertThat(rig.column("status")).containsExactly("conflict", "conflict", "delivered");
    }

    @Test
    void returningToBooksThatWereSetAsideIsNoticedEvenAfterALostLedger() throws IOException {
        rig.send(Workload.csv(1, "wisecp")).exits(0);
        rig.editSettings("127.0.0.1", "localhost");
        rig.run("account", "rebind", "wisecp", "--new").exits(0);
        Backup.lose(rig);
        rig.run("ledger", "recover").exits(0);
        rig.editSettings("localhost", "127.0.0.1");

        assertThat(rig.send(Workload.csv(1, "wisecp")).exits(2).err()).contains("set aside as wisecp~1");
        rig.run("account", "rebind", "wisecp", "--new").exits(0);

        rig.send(Workload.csv(1, "wisecp")).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate");
    }
}
