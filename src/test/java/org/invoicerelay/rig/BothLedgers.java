package org.invoicerelay.rig;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs a class of tests on a SQLite ledger and on a PostgreSQL one. */
@ParameterizedClass(name = "PostgreSQL: {0}")
@ValueSource(booleans = {false, true})
public abstract class BothLedgers extends RigTest {
    @Parameter
    protected boolean postgres;

    @BeforeEach
    void chooseLedger() {
        if (postgres) {
            rig.usePostgres();
        }
    }
}
