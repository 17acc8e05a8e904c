package org.invoicerelay.rig;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a class of tests on a SQLite ledger, and with {@code -Dslow=true} on a PostgreSQL one too. */
@ParameterizedClass(name = "PostgreSQL: {0}")
@MethodSource("ledgers")
public abstract class BothLedgers extends RigTest {
    @Parameter
    protected boolean postgres;

    static List<Boolean> ledgers() {
        return Boolean.getBoolean("slow") ? List.of(false, true) : List.of(false);
    }

    /** Skips a case in a run that leaves out its kind of ledger. */
    public static void assumeInThisRun(boolean postgres) {
        assumeTrue(ledgers().contains(postgres), "needs -Dslow=true");
    }

    @BeforeEach
    void chooseLedger() {
        if (postgres) {
            rig.usePostgres();
        }
    }
}
