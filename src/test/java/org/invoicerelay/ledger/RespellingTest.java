package org.invoicerelay.ledger;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Released;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A month is sent again after its references have been through another program. */
@StandIns("byl")
class RespellingTest extends BothLedgers {
    private static String rent(String reference, String due) {
        return "provider,reference,description,unit_price,customer_id,due_date\nbyl,\"" + reference + "\",Rent,1800,7,"
                + due + "\n";
    }

    @Test
    void aRespeltReferenceIsALookAlike() {
        List<List<String>> pairs = List.of(
                List.of("10231", "10,231"),
                List.of("10031", "10.031"),
                List.of("10233", "10233.00"),
                List.of("10,234", "10234"),
                List.of("1023500", "10,23,500.00"),
                List.of("2027.10", "2027.1"),
                List.of("2028.10", "2028,1"),
                List.of("27.100", "27.1"),
                List.of("28.001", "28.1"),
                List.of("INV-7", "INV–7"),
                List.of("CH-8", "СН-8"),
                List.of("A-19", "Ａ－１９"),
                List.of("B-25", "B-๒๕"));
        IntFunction<String> month = column -> rent("", "").lines().findFirst().orElseThrow() + "\n"
                + pairs.stream()
                        .map(pair -> rent(pair.get(column), "").split("\n", 2)[1])
                        .collect(joining());
        rig.send(month.apply(0)).exits(0);

        rig.send(month.apply(1)).exits(1);

        assertThat(rig.column("status")).hasSameSizeAs(pairs).containsOnly("conflict");
        assertThat(rig.invoices("byl")).hasSameSizeAs(pairs);
    }

    @ParameterizedTest
    @CsvSource({
        "2030.1, 2030-01-31, 2030.10, 2030-10-31, delivered",
        "2030.1, '', 2030.10, '', delivered",
        "2030.10, 2030-10-31, 2030.1, 2030-01-31, delivered",
        "2030.1, 2030-10-31, 2030.10, 2030-10-31, conflict",
        "1.10, '', 110, '', delivered"
    })
    void closingZerosAreAnotherMonthUnlessTheDatesSayOtherwise(
            String first, String firstDue, String second, String secondDue, String status) {
        rig.send(rent(first, firstDue)).exits(0);

        rig.send(rent(second, secondDue));

        assertThat(rig.column("status")).containsExactly(status);
    }

    @Test
    void anOlderLedgersReferencesAreComparedInTheSameWay() {
        rig.send(rent("10,231", "")).exits(0);
        rig.ledger().execute("UPDATE document SET plain_reference = reference");
        Released.backToFormat6(rig);

        rig.send(rent("10231", "")).exits(1);
    }
}
