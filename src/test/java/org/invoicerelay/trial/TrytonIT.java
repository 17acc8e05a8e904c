package org.invoicerelay.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.invoicerelay.rig.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@EnabledIfSystemProperty(named = "tryton", matches = "true")
class TrytonIT {
    @Test
    void aSmallTrialAndThenWhatTrytonRefuses(@TempDir Path folder) throws Exception {
        try (TrytonTrial trial = new TrytonTrial(folder)) {
            trial.run(TrytonTrial.madeUpLines(20), 2);
            Rig rig = trial.rig;

            rig.send("""
                    provider,reference,customer_code,issue_date,description,quantity,unit_price,discount_rate,tax_rate,tax_included
                    tryton,TAXED,C1,2021-09-01,Tea,0.125,20.20,,10,
                    tryton,TAXED,,,Cups,3,3.33,10,10,
                    tryton,GROSS,C1,2021-09-02,Tea,3,3.33,,7,yes
                    tryton,NOBODY,C999,2021-09-03,Tea,1,1,,,
                    tryton,EARLY,C1,2021-01-02,Tea,1,1,,,
                    """).exits(1);

            assertThat(rig.column("status")).containsExactly("delivered", "delivered", "rejected", "in_doubt");
            assertThat(rig.column("provider_number").subList(0, 2)).containsExactly("27", "28");
            assertThat(rig.column("message").get(2)).contains("no party");
            assertThat(rig.column("message").get(3))
                    .contains("unfinished before the step post", "must set an accounting date after");
            assertThat(trial.tryton.invoices()).endsWith("TAXED|posted|1267", "GROSS|posted|999", "EARLY|draft|null");

            rig.send("""
provider,operation,reference,customer_code,issue_date,description,quantity,unit_price,account_code,item_code
tryton,,CODED,C1,2021-10-01,On site:,,,,
tryton,,CODED,,,Mending,1,40.00,repairs,
tryton,,CODED,,,Van,7.5,12.00,,van
tryton,,CLOSED,C1,2021-10-01,Telex,1,5.00,4900,
tryton,,UNKNOWN,C1,2021-10-01,Van,1,5.00,,VAM
tryton,credit_note.create,BACK,C1,2021-10-02,Van,1.5,12.00,4100,VAN
""").exits(1);

            assertThat(rig.column("status")).containsExactly("delivered", "invalid", "invalid", "delivered");
            assertThat(rig.column("message").get(1)).contains("is archived at tryton");
            assertThat(rig.column("message").get(2)).contains("the nearest are VAN (Van)");
            assertThat(trial.tryton.linesOf("CODED"))
                    .containsExactly("On site:|null|null|null", "Mending|4100|null|1.0", "Van|4200|VAN|7.5");
            assertThat(trial.tryton.linesOf("BACK")).containsExactly("Van|4100|VAN|-1.5");
        }
    }
}
