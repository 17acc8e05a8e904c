package org.invoicerelay.intake;

import static org.assertj.core.api.Assertions.assertThat;

import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only what is surely settled is left out without asking anybody. */
@StandIns("byl")
class NotOwedTest extends RigTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Status | Paid | not_owed",
                "Status | Voided | not_owed",
                "Status | Bezahlt | not_owed",
                "Paid | Yes | not_owed",
                "Amount Due | 0 | not_owed",
                "Status | Disputed | ''",
                "Status | Awaiting approval | ''",
                "Status | Partially refunded | ''",
                "Status | Partly paid | ''",
                "Amount Due | 200 | ''",
                "Deposit | Paid | ''",
                "Delivery | Cancelled | ''",
                "Deposit paid | Yes | ''"
            })
    void aHeldRowIsNotOwedOnlyIfItsFileSaysSo(String heading, String cell, String reason) {
        rig.write(
                "mappings/profiles/ours.yaml",
                "columns: {reference: Number, description: Item, unit_price: Price}\ndefaults: {provider: byl}\nunplaced: hold\n");

        rig.send("Number,Item,Price," + heading + "\nA,Tea,500," + cell + "\n", "--profile", "ours")
                .exits(1);

        assertThat(rig.column("status")).containsExactly("invalid");
        assertThat(rig.column("reason")).containsExactly(reason);
        assertThat(rig.run("status").out().contains("The first:"))
                .as("it needs attention")
                .isEqualTo(reason.isEmpty());
    }
}
