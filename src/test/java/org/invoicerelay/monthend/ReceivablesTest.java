package org.invoicerelay.monthend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;

@StandIns({"byl", "wisecp"})
class ReceivablesTest extends BothLedgers {
    @Test
    void theReportListsWhatIsOpenAndItsSumsFollowPaymentsVoidsAndRenames() throws IOException {
        rig.today("2026-12-20").accounts("max-in-flight", 1).send("""
                provider,reference,customer_name,customer_id,currency,due_date,description,unit_price
                byl,LATE,Говь ХХК,,MNT,2027-01-01,Rent,10
                byl,PAID,Говь ХХК,,MNT,2027-01-01,Rent,20
                byl,VOID,ГОВЬ  ххк,,MNT,2027-01-01,Rent,40
                byl,TODAY,=Other,,MNT,2027-02-01,Rent,80
                byl,NEVER,,,MNT,,Rent,160
                wisecp,UNSURE,Işık,22,TRY,2027-01-31,Rent,5
                """).exits(0);
        rig.sandbox.pay("byl", Sandbox.KEY, "102");
        rig.run("sync", "byl");
        rig.send("provider,operation,reference\nbyl,invoice.void,VOID\n").exits(0);
        rig.editSettings("    byl:\n", "    rent:\n      type: byl\n");
        rig.run("account", "rename", "byl", "rent").exits(0);

        List<Map<String, String>> rows = Sheet.parse(rig.run("report", "receivables", "--on", "2027-02-01", "--csv")
                .exits(0)
                .out());

        assertThat(rows)
                .extracting(row -> String.join(
                        " ",
                        row.get("provider"),
                        row.get("reference"),
                        row.get("customer"),
                        row.get("total"),
                        row.get("days_overdue")))
                .containsExactly(
                        "rent NEVER  160.00 0",
                        "rent LATE Говь ХХК 10.00 31",
                        "wisecp UNSURE Işık 5.00 1",
                        "rent TODAY '=Other 80.00 0");
        assertThat(Sheet.column(rows, "note")).map(String::isEmpty).containsExactly(true, true, false, true);
        assertThat(rig.run("report", "receivables", "--on", "2027-02-01").out())
                .contains("Open: 250.00 MNT, of which overdue on 2027-02-01: 10.00 MNT");
        try (Relay relay = new Relay(new Home(rig.home), rig.clock())) {
            assertThat(Ageing.of(
                            relay.ledger().receivables().ofCustomers(Receivables.Period.ALWAYS, true, "г", 1),
                            LocalDate.of(2027, 2, 1)))
                    .singleElement()
                    .satisfies(one -> assertThat(Stream.of("31–60 days", "paid", "void")
                                    .map(what -> one.sum(what).amount().intValue()))
                            .containsExactly(10, 20, 40));
            assertThat(relay.ledger().documents().find("вЬ хх", 10))
                    .extracting(entry -> entry.identity().reference())
                    .containsExactly("LATE", "PAID", "VOID");
            assertThat(relay.ledger().documents().find("ISIK", 10)).hasSize(1);
            assertThat(relay.ledger().documents().find("IŞIK", 10)).hasSize(1);
        }
    }
}
