package org.invoicerelay.coding;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.Rig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A month that 8e42db5 sent from the vendors' templates, when it read no coding. The archive has the script that sent it. */
@Execution(ExecutionMode.SAME_THREAD)
class ReleasedMonthTest {
    private Rig rig;

    /** The ledger is bound to the release's address. */
    @BeforeEach
    void openRig(@TempDir Path home) {
        rig = new Rig(home).only("xero", "quickbooks");
        Released.unpack("/released/8e42db5-templates.zip", "home/", home);
        Released.unpack("/released/8e42db5-templates.zip", "", home.resolve("release"));
        Stream.of("xero", "quickbooks")
                .forEach(account -> rig.run("account", "rebind", account, "--same", "--force")
                        .exits(0));
    }

    @AfterEach
    void closeRig() {
        rig.close();
    }

    private List<String> send(String type, UnaryOperator<String> edit) {
        rig.send(
                edit.apply(rig.read("release/" + type + ".csv")), "--set", "provider=" + type, "--set", "currency=GBP");
        assertThat(rig.invoices(type)).isEmpty();
        return rig.column("status");
    }

    @ParameterizedTest
    @CsvSource({"xero, 5", "quickbooks, 3"})
    void theSameFileComesBackAsDuplicates(String type, int invoices) {
        assertThat(send(type, file -> file)).hasSize(invoices).containsOnly("duplicate");
    }

    @Test
    void aFileThatWasSavedAgainIsADuplicateAndAChangedPriceIsNot() {
        assertThat(send("xero", file -> file.replace("150.00", "150").replace("30.00", "31.00")))
                .containsExactly("duplicate", "duplicate", "duplicate", "duplicate", "conflict");
    }

    @Test
    void theSameCellsForAnotherCustomerAreAConflict() {
        rig.send(
                rig.read("release/xero.csv"),
                "--set",
                "provider=xero",
                "--set",
                "currency=GBP",
                "--set",
                "customer_id=other");

        assertThat(rig.column("status")).contains("conflict");
    }
}
