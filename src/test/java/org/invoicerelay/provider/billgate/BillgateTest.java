package org.invoicerelay.provider.billgate;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;

@StandIns("billgate")
class BillgateTest extends RigTest {
    @Test
    void aForeignTaxNumberIsSentAndOneThatLostItsZeroIsNot() {
        rig.send(Workload.csv(1, "billgate").replace("0105500000001", "DE123456789"))
                .exits(0);

        assertThat(rig.send(Workload.csv(1, "billgate").replace("0105500000001", "105500000001"))
                        .exits(1)
                        .out())
                .contains("dropped its leading zero");
    }

    @Test
    void aFilteredListProvesAbsenceThoughItsTotalCountsEverything() {
        rig.send(Workload.csv(1, "billgate").replace("N-0", "OLD"), "--set", "issue_date=2020-01-01")
                .exits(0);
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));

        rig.send(Workload.csv(1, "billgate")).exits(0);

        assertThat(rig.column("attempts")).containsExactly("2");
    }
}
