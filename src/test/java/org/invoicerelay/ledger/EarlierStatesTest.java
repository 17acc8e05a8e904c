package org.invoicerelay.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.Shop;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.Test;

/** What the migrations work out from the documents of an earlier ledger. */
@StandIns("byl")
class EarlierStatesTest extends BothLedgers {
    @Test
    void earlierPaymentsAreDatedAndCreditIsNotTakenForOne() {
        Shop shop = new Shop(rig);
        rig.today("2027-01-10")
                .send(
                        "provider,reference,issue_date,unit_price\nacme,A,2027-01-05,100\nacme,B,2027-01-05,200.50\nacme,C,2027-01-05,400\n")
                .exits(0);
        shop.customerPays("A", 100);
        shop.customerPays("B", 30);
        rig.send(
                        "provider,operation,reference,target,issue_date,unit_price\nacme,credit_note.create,CN,C,2027-01-06,400\n")
                .exits(0);
        rig.run("sync", "acme").exits(0);

        Released.backToFormat6(rig);
        rig.run("status").exits(0);

        assertThat(rig.ledger().rows("SELECT changed_on || ' ' || paid_minor FROM due_change WHERE paid_minor <> 0"))
                .containsExactlyInAnyOrder("2027-01-10 10000", "2027-01-10 3000");
    }

    @Test
    void whatWasCancelledBeforeAnApprovalStillLacksIt() {
        rig.settings("approval: {batch-above: {MNT: 150}}")
                .send(Workload.csv(2, "byl"))
                .exits(1);
        String batch = rig.newestBatch();
        rig.run("cancel", "byl", "N-0").exits(0);
        rig.run("approve", batch).exits(1);

        Released.backToFormat6(rig);

        assertThat(rig.run("replay", batch, "--withdrawn").exits(1).err()).contains("did not get it");
        assertThat(rig.invoices("byl")).hasSize(1);
    }
}
